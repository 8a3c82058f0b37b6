package bokhap.engine;

import java.util.concurrent.Executor;
import org.elasticsearch.transport.TransportInterceptor;
import org.elasticsearch.transport.TransportRequest;
import org.elasticsearch.transport.TransportRequestHandler;

/** Elasticsearch passes a handler's executor. */
abstract class PortableInterceptor implements TransportInterceptor {
    abstract <T extends TransportRequest> TransportRequestHandler<T> intercept(
        String action, TransportRequestHandler<T> handler);

    @Override
    public <T extends TransportRequest> TransportRequestHandler<T> interceptHandler(
        String action, Executor executor, boolean forceExecution, TransportRequestHandler<T> handler) {
        return intercept(action, handler);
    }
}
