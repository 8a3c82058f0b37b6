package bokhap.engine;

import java.util.List;
import org.apache.lucene.analysis.Analyzer;
import org.opensearch.action.admin.cluster.reroute.ClusterRerouteRequest;
import org.opensearch.action.admin.cluster.reroute.ClusterRerouteResponse;
import org.opensearch.action.bulk.BulkItemResponse;
import org.opensearch.action.search.SearchRequest;
import org.opensearch.cluster.routing.UnassignedInfo;
import org.opensearch.common.util.concurrent.ThreadContext;
import org.opensearch.core.action.ActionListener;
import org.opensearch.index.mapper.MappedFieldType;
import org.opensearch.index.query.QueryShardContext;
import org.opensearch.ingest.Processor;

/** How OpenSearch says what the engines say differently. */
final class Dialect {
    private Dialect() {}

    static ThreadContext.StoredContext save(ThreadContext context, List<String> transientsToClear) {
        return context.newStoredContext(true, transientsToClear);
    }

    static MappedFieldType fieldType(QueryShardContext context, String name) {
        return context.fieldMapper(name);
    }

    static Analyzer searchAnalyzer(MappedFieldType type) {
        return type.getTextSearchInfo().getSearchAnalyzer();
    }

    /** A search of a point in time has been given its indices already. */
    static String[] indices(SearchRequest search) {
        return search.indices();
    }

    static BulkItemResponse failed(BulkItemResponse item, BulkItemResponse.Failure failure) {
        return new BulkItemResponse(item.getItemId(), item.getOpType(), failure);
    }

    /** Null unless failed attempts count against the shard. */
    static Exception allocationFailure(UnassignedInfo info) {
        return info.getNumFailedAllocations() > 0 ? info.getFailure() : null;
    }

    /** A local call from a thread that has no user acts as the node itself. */
    static void retryFailedShards(Processor.Parameters node, ActionListener<ClusterRerouteResponse> listener) {
        node.client.admin().cluster().reroute(new ClusterRerouteRequest().setRetryFailed(true), listener);
    }
}
