package bokhap.engine;

import org.opensearch.transport.TransportInterceptor;
import org.opensearch.transport.TransportRequest;
import org.opensearch.transport.TransportRequestHandler;

/** OpenSearch passes the name of a handler's executor. */
abstract class PortableInterceptor implements TransportInterceptor {
    abstract <T extends TransportRequest> TransportRequestHandler<T> intercept(
        String action, TransportRequestHandler<T> handler);

    @Override
    public <T extends TransportRequest> TransportRequestHandler<T> interceptHandler(
        String action, String executor, boolean forceExecution, TransportRequestHandler<T> handler) {
        return intercept(action, handler);
    }
}
