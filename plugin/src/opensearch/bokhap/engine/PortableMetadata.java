package bokhap.engine;

import org.opensearch.cluster.ClusterState;
import org.opensearch.common.settings.Settings;
import org.opensearch.core.index.Index;

/** OpenSearch has one list of indices. */
final class PortableMetadata {
    private PortableMetadata() {}

    static Settings settings(Index index, ClusterState state) {
        return state.metadata().getIndexSafe(index).getSettings();
    }
}
