package bokhap.engine;

import java.util.LinkedHashMap;
import java.util.Map;
import org.elasticsearch.index.IndexService;
import org.elasticsearch.index.shard.IndexEventListener;

/** Remembers that synonyms could not be built for want of a sidecar, because OpenSearch drops the cause. */
final class SynonymFailures implements IndexEventListener {
    private static final int MAX_INDICES = 10_000;

    private final Map<String, Boolean> indices = new LinkedHashMap<>() {
        private static final long serialVersionUID = 1;

        @Override
        protected boolean removeEldestEntry(Map.Entry<String, Boolean> eldest) {
            return size() > MAX_INDICES;
        }
    };
    private volatile RuntimeException latest;

    synchronized void note(String index, RuntimeException failure) {
        indices.put(index, true);
        latest = failure;
    }

    /** Null before the first, and another object after each. */
    RuntimeException latest() {
        return latest;
    }

    /** Whether this node's last attempt to open the index failed so. */
    synchronized boolean stopped(String index) {
        return indices.containsKey(index);
    }

    @Override
    public synchronized void afterIndexCreated(IndexService index) {
        indices.remove(index.index().getName());
    }
}
