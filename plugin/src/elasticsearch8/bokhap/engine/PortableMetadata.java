package bokhap.engine;

import org.elasticsearch.cluster.ClusterState;
import org.elasticsearch.common.settings.Settings;
import org.elasticsearch.index.Index;

/** Elasticsearch 8 has one list of indices. */
final class PortableMetadata {
    private PortableMetadata() {}

    static Settings settings(Index index, ClusterState state) {
        return state.metadata().getIndexSafe(index).getSettings();
    }
}
