package bokhap.engine;

import org.elasticsearch.cluster.ClusterState;
import org.elasticsearch.cluster.metadata.IndexMetadata;
import org.elasticsearch.index.Index;

/** Elasticsearch 8 has one list of indices. */
final class PortableMetadata {
    private PortableMetadata() {}

    static IndexMetadata of(Index index, ClusterState state) {
        return state.metadata().index(index);
    }
}
