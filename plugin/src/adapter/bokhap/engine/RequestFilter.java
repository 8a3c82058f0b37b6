package bokhap.engine;

import org.elasticsearch.ElasticsearchStatusException;
import org.elasticsearch.action.ActionListener;
import org.elasticsearch.action.ActionRequest;
import org.elasticsearch.action.ActionResponse;
import org.elasticsearch.action.support.ActionFilter;
import org.elasticsearch.action.support.ActionFilterChain;
import org.elasticsearch.common.util.concurrent.ThreadContext;
import org.elasticsearch.rest.RestStatus;
import org.elasticsearch.tasks.Task;

/**
 * Gives each request the id that the cache's freshness goes by, and keeps an outage a 503: the engine turns whatever
 * is thrown while it builds a query or an index into a 400, which no client would retry.
 */
final class RequestFilter implements ActionFilter {
    private final RequestContext requests;

    RequestFilter(RequestContext requests) {
        this.requests = requests;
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
        ActionListener<Response> unwrapping = new ActionListener<>() {
            @Override
            public void onResponse(Response response) {
                listener.onResponse(response);
            }

            @Override
            public void onFailure(Exception e) {
                ElasticsearchStatusException cause = Failures.find(e);
                listener.onFailure(cause != null && cause.status() == RestStatus.SERVICE_UNAVAILABLE ? cause : e);
            }
        };
        ThreadContext.StoredContext withoutId = requests.begin();
        try (withoutId) {
            chain.proceed(task, action, request, unwrapping);
        }
    }

    /** Not the parts of a request, whose names end in brackets and whose failures the engine still has to look at. */
    private static boolean mayAnalyse(String action) {
        return (action.startsWith("indices:data/") || action.startsWith("indices:admin/")) && !action.endsWith("]");
    }
}
