package bokhap.engine;

import java.util.List;
import java.util.function.Consumer;
import org.elasticsearch.ExceptionsHelper;
import org.elasticsearch.action.ActionListener;
import org.elasticsearch.action.ActionRequest;
import org.elasticsearch.action.ActionResponse;
import org.elasticsearch.action.bulk.BulkItemResponse;
import org.elasticsearch.action.bulk.BulkResponse;
import org.elasticsearch.action.support.ActionFilter;
import org.elasticsearch.action.support.ActionFilterChain;
import org.elasticsearch.common.util.concurrent.ThreadContext;
import org.elasticsearch.rest.RestStatus;
import org.elasticsearch.tasks.Task;

/**
 * Gives each request the id that the cache's freshness goes by, and keeps an outage a 503: the engine turns whatever
 * is thrown while it builds a query or an index, or parses a document, into a 400, which no client would retry.
 */
final class RequestFilter implements ActionFilter {
    private static final List<String> ANALYSING_ACTIONS =
        List.of("indices:data/", "indices:admin/", "cluster:admin/component_template/");

    private final RequestContext requests;
    private final SynonymFailures synonymFailures;
    /** Sees each request first, and may change or refuse it. */
    private final Consumer<ActionRequest> preparation;

    RequestFilter(RequestContext requests, SynonymFailures synonymFailures, Consumer<ActionRequest> preparation) {
        this.requests = requests;
        this.synonymFailures = synonymFailures;
        this.preparation = preparation;
    }

    /** After security, which may replace the thread context. */
    @Override
    public int order() {
        return 1000;
    }

    @Override
    @SuppressWarnings("removal") // OpenSearch 3 has a second form, whose default calls this one.
    public <Request extends ActionRequest, Response extends ActionResponse> void apply(Task task, String action,
        Request request, ActionListener<Response> listener, ActionFilterChain<Request, Response> chain) {
        if (!mayAnalyse(action)) {
            chain.proceed(task, action, request, listener);
            return;
        }
        preparation.accept(request);
        RuntimeException earlierFailure = synonymFailures.latest();
        ActionListener<Response> unwrapping = new ActionListener<>() {
            @Override
            public void onResponse(Response response) {
                if (response instanceof BulkResponse bulk) {
                    unwrapOutages(bulk.getItems());
                }
                listener.onResponse(response);
            }

            @Override
            public void onFailure(Exception e) {
                Exception outage = Failures.findOutage(e);
                RuntimeException dropped = synonymFailures.latest();
                // An index is built on a thread that serves no request, so only the time tells whose failure it was.
                if (outage == null && dropped != earlierFailure
                    && ExceptionsHelper.unwrapCause(e) instanceof IllegalArgumentException) {
                    outage = Failures.find(dropped);
                }
                listener.onFailure(outage == null ? e : outage);
            }
        };
        ThreadContext.StoredContext withoutId = requests.begin();
        try (withoutId) {
            chain.proceed(task, action, request, unwrapping);
        }
    }

    private static void unwrapOutages(BulkItemResponse[] items) {
        for (int i = 0; i < items.length; i++) {
            BulkItemResponse.Failure failure = items[i].getFailure();
            Exception outage = failure == null ? null : Failures.findOutage(failure.getCause());
            if (outage != null && failure.getStatus() != RestStatus.SERVICE_UNAVAILABLE) {
                var retryable = new BulkItemResponse.Failure(failure.getIndex(), failure.getId(), outage);
                items[i] = Dialect.failed(items[i], retryable);
            }
        }
    }

    /** Not the parts of a request, whose names end in brackets and whose failures the engine still has to look at. */
    private static boolean mayAnalyse(String action) {
        return ANALYSING_ACTIONS.stream().anyMatch(action::startsWith) && !action.endsWith("]");
    }
}
