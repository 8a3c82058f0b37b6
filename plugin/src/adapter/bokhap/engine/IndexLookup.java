package bokhap.engine;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.elasticsearch.action.support.IndicesOptions;
import org.elasticsearch.cluster.ClusterState;
import org.elasticsearch.cluster.metadata.IndexNameExpressionResolver;
import org.elasticsearch.common.settings.Settings;
import org.elasticsearch.index.Index;
import org.elasticsearch.ingest.IngestService;

/** The settings of the indices that a request means, by whichever aliases, patterns or data streams it names them. */
final class IndexLookup {
    private final IngestService node;
    private final Supplier<IndexNameExpressionResolver> resolver;

    IndexLookup(IngestService node, Supplier<IndexNameExpressionResolver> resolver) {
        this.node = node;
        this.resolver = resolver;
    }

    List<Settings> searched(IndicesOptions options, String[] names) {
        return settings(state -> resolver.get().concreteIndices(state, options, true, names));
    }

    /** Empty if there is no such index yet. */
    Settings written(String name) {
        IndicesOptions one = IndicesOptions.strictSingleIndexNoExpandForbidClosed();
        List<Settings> found =
            settings(state -> new Index[] {resolver.get().concreteWriteIndex(state, one, name, false, true)});
        return found.isEmpty() ? Settings.EMPTY : found.get(0);
    }

    private List<Settings> settings(Function<ClusterState, Index[]> resolve) {
        ClusterState state = node.getClusterService().state();
        try {
            return Arrays.stream(resolve.apply(state)).map(index -> PortableMetadata.settings(index, state)).toList();
        } catch (RuntimeException e) {
            // The request resolves its names again, and reports what is wrong with them.
            return List.of();
        }
    }
}
