package bokhap.engine;

import java.util.List;
import org.apache.lucene.analysis.Analyzer;
import org.elasticsearch.action.ActionListener;
import org.elasticsearch.action.admin.cluster.reroute.ClusterRerouteRequest;
import org.elasticsearch.action.admin.cluster.reroute.ClusterRerouteResponse;
import org.elasticsearch.action.admin.cluster.reroute.TransportClusterRerouteAction;
import org.elasticsearch.action.bulk.BulkItemResponse;
import org.elasticsearch.action.search.SearchContextId;
import org.elasticsearch.action.search.SearchRequest;
import org.elasticsearch.cluster.routing.UnassignedInfo;
import org.elasticsearch.common.util.concurrent.ThreadContext;
import org.elasticsearch.core.TimeValue;
import org.elasticsearch.index.mapper.MappedFieldType;
import org.elasticsearch.index.query.SearchExecutionContext;
import org.elasticsearch.ingest.Processor;

/** How Elasticsearch says what the engines say differently. */
final class Dialect {
    private Dialect() {}

    static ThreadContext.StoredContext save(ThreadContext context, List<String> transientsToClear) {
        return context.newStoredContextPreservingResponseHeaders(transientsToClear, List.of());
    }

    static MappedFieldType fieldType(SearchExecutionContext context, String name) {
        return context.getFieldType(name);
    }

    static Analyzer searchAnalyzer(MappedFieldType type) {
        return type.getTextSearchInfo().searchAnalyzer();
    }

    /** A search of a point in time has its indices in the id. */
    static String[] indices(SearchRequest search) {
        var pointInTime = search.pointInTimeBuilder();
        return pointInTime == null ? search.indices() : SearchContextId.decodeIndices(pointInTime.getEncodedId());
    }

    static BulkItemResponse failed(BulkItemResponse item, BulkItemResponse.Failure failure) {
        return BulkItemResponse.failure(item.getItemId(), item.getOpType(), failure);
    }

    /** Null unless failed attempts count against the shard. */
    static Exception allocationFailure(UnassignedInfo info) {
        return info.failedAllocations() > 0 ? info.failure() : null;
    }

    static void retryFailedShards(Processor.Parameters node, ActionListener<ClusterRerouteResponse> listener) {
        var request = new ClusterRerouteRequest(TimeValue.THIRTY_SECONDS, TimeValue.THIRTY_SECONDS);
        request.setRetryFailed(true);
        ThreadContext.StoredContext before = node.threadContext.stashContext();
        try (before) {
            node.threadContext.markAsSystemContext();
            node.client.execute(TransportClusterRerouteAction.TYPE, request, listener);
        }
    }
}
