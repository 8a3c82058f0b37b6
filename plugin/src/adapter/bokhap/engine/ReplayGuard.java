package bokhap.engine;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.store.AlreadyClosedException;
import org.elasticsearch.ElasticsearchStatusException;
import org.elasticsearch.index.shard.IndexEventListener;
import org.elasticsearch.index.shard.IndexShard;
import org.elasticsearch.index.shard.IndexShardState;
import org.elasticsearch.rest.RestStatus;

/**
 * Keeps a translog replay from dropping acknowledged documents.
 *
 * <p>The engine skips, as corrupt, any replayed operation that fails with a 400. A refusal by the sidecar is one, and
 * so is any failure under a field that analyses while the document is parsed, such as {@code token_count}. A replay
 * that fails instead leaves the translog whole for the next attempt.
 */
final class ReplayGuard implements IndexEventListener {
    private final Set<IndexShard> recovering = ConcurrentHashMap.newKeySet();

    @Override
    public void indexShardStateChanged(IndexShard shard, IndexShardState before, IndexShardState now, String reason) {
        if (now == IndexShardState.RECOVERING) {
            recovering.add(shard);
        } else {
            recovering.remove(shard);
        }
    }

    /** What an analyzer of this index must throw for a failure. */
    RuntimeException guarded(String indexUuid, RuntimeException failure) {
        if (recovering.isEmpty() || !Callers.include(frame -> frame.getMethodName().equals("runTranslogRecovery"))) {
            return failure;
        }
        var fatal = new ElasticsearchStatusException("{}", RestStatus.SERVICE_UNAVAILABLE, failure.getMessage());
        // Lucene passes the status on. Failing a shard from inside it would also wait for other threads inside it.
        if (!Callers.includeClass(IndexWriter.class.getName())) {
            failRecoveries(indexUuid, fatal);
        }
        return fatal;
    }

    /** An analyzer belongs to the index and cannot tell which shard called; the others merely start again. */
    private synchronized void failRecoveries(String indexUuid, RuntimeException failure) {
        for (IndexShard shard : recovering) {
            try {
                if (shard.indexSettings().getUUID().equals(indexUuid)) {
                    shard.failShard("a replayed document could not be analysed", failure);
                }
            } catch (AlreadyClosedException e) {
                // It has failed already, or has not begun its replay.
            }
        }
    }
}
