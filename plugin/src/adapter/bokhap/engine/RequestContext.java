package bokhap.engine;

import bokhap.sidecar.ReadAhead;
import java.util.List;
import org.elasticsearch.common.UUIDs;
import org.elasticsearch.common.util.concurrent.ThreadContext;
import org.elasticsearch.index.engine.Engine;
import org.elasticsearch.index.shard.IndexingOperationListener;
import org.elasticsearch.index.shard.ShardId;
import org.elasticsearch.transport.TransportRequest;
import org.elasticsearch.transport.TransportRequestHandler;

/** Tells an analyzer which request it works for. The thread context carries that to every thread of the request. */
final class RequestContext extends PortableInterceptor implements IndexingOperationListener {
    /** A header, so that it also goes to other nodes. */
    private static final String ID = "bokhap_request";
    private static final String WRITES = "bokhap_writes";

    private volatile ThreadContext context;

    void attach(ThreadContext threadContext) {
        context = threadContext;
    }

    /** What the cache's freshness goes by; null outside any request. */
    String id() {
        return context == null ? null : context.getHeader(ID);
    }

    ReadAhead readAhead() {
        ShardWrites writes = writes();
        return writes == null ? ReadAhead.NONE : writes;
    }

    /** Gives a request an id of its own until the result is closed, unless it is part of one that has an id. */
    ThreadContext.StoredContext begin() {
        if (id() != null) {
            return () -> {};
        }
        ThreadContext.StoredContext before = Dialect.save(context, List.of());
        context.putHeader(ID, UUIDs.base64UUID());
        return before;
    }

    /** A shard's part of a request may arrive without the id: OpenSearch's security plugin drops unknown headers. */
    @Override
    <T extends TransportRequest> TransportRequestHandler<T> intercept(
        String action, TransportRequestHandler<T> handler) {
        if (!(action.startsWith("indices:data/") || action.startsWith("indices:admin/analyze")
            || action.equals("internal:index/shard/recovery/translog_ops"))) {
            return handler;
        }
        return (request, channel, task) -> {
            ThreadContext.StoredContext withoutId = begin();
            ThreadContext.StoredContext withoutWrites = offer(ShardWrites.of(request));
            try (withoutId; withoutWrites) {
                handler.messageReceived(request, channel, task);
            }
        };
    }

    private ThreadContext.StoredContext offer(ShardWrites writes) {
        if (writes == null) {
            return () -> {};
        }
        ThreadContext.StoredContext before = Dialect.save(context, List.of(WRITES));
        context.putTransient(WRITES, writes);
        return before;
    }

    @Override
    public Engine.Index preIndex(ShardId shard, Engine.Index operation) {
        nowIndexing(operation);
        return operation;
    }

    @Override
    public void postIndex(ShardId shard, Engine.Index operation, Engine.IndexResult result) {
        nowIndexing(null);
    }

    @Override
    public void postIndex(ShardId shard, Engine.Index operation, Exception failure) {
        nowIndexing(null);
    }

    private void nowIndexing(Engine.Index operation) {
        ShardWrites writes = writes();
        if (writes != null) {
            writes.nowIndexing(operation);
        }
    }

    private ShardWrites writes() {
        return context == null ? null : context.getTransient(WRITES);
    }
}
