package bokhap.engine;

import org.elasticsearch.cluster.ClusterState;
import org.elasticsearch.cluster.metadata.IndexMetadata;
import org.elasticsearch.index.Index;

/** Elasticsearch 9 keeps indices by project. */
final class PortableMetadata {
    private PortableMetadata() {}

    static IndexMetadata of(Index index, ClusterState state) {
        return state.metadata().findIndex(index).orElse(null);
    }
}
