import java.util.List;
import org.opensearch.common.util.concurrent.ThreadContext;
import org.opensearch.core.common.io.stream.NamedWriteableRegistry;
import org.opensearch.core.transport.TransportResponse;
import org.opensearch.plugins.NetworkPlugin;
import org.opensearch.plugins.Plugin;
import org.opensearch.transport.Transport;
import org.opensearch.transport.TransportInterceptor;
import org.opensearch.transport.TransportRequest;
import org.opensearch.transport.TransportRequestOptions;
import org.opensearch.transport.TransportResponseHandler;

/** Sends a request to its shards without its headers, as OpenSearch's security plugin does with all but its own. */
public final class HeaderDropping extends Plugin implements NetworkPlugin {
    private record Sender(TransportInterceptor.AsyncSender next, ThreadContext context)
        implements TransportInterceptor.AsyncSender {
        @Override
        public <T extends TransportResponse> void sendRequest(Transport.Connection connection, String action,
            TransportRequest request, TransportRequestOptions options, TransportResponseHandler<T> handler) {
            boolean drops = action.startsWith("indices:data/") || action.startsWith("indices:admin/analyze");
            try (ThreadContext.StoredContext headers = drops ? context.stashContext() : null) {
                next.sendRequest(connection, action, request, options, handler);
            }
        }
    }

    @Override
    public List<TransportInterceptor> getTransportInterceptors(NamedWriteableRegistry registry, ThreadContext context) {
        return List.of(new TransportInterceptor() {
            @Override
            public AsyncSender interceptSender(AsyncSender next) {
                return new Sender(next, context);
            }
        });
    }
}
