package bokhap.engine;

import org.opensearch.cluster.ClusterState;
import org.opensearch.cluster.metadata.IndexMetadata;
import org.opensearch.core.index.Index;

/** OpenSearch has one list of indices. */
final class PortableMetadata {
    private PortableMetadata() {}

    static IndexMetadata of(Index index, ClusterState state) {
        return state.metadata().index(index);
    }
}
