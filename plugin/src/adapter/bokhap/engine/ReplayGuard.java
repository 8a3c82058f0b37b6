package bokhap.engine;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.lucene.store.AlreadyClosedException;
import org.elasticsearch.index.shard.IndexEventListener;
import org.elasticsearch.index.shard.IndexShard;
import org.elasticsearch.index.shard.IndexShardState;

/**
 * Keeps a translog replay from dropping acknowledged documents.
 *
 * <p>The engine skips, as corrupt, any replayed operation that fails with a 400. A refusal by the sidecar is one, and so
 * is an outage under a field that analyses while the document is parsed, such as {@code token_count}. Failing the
 * shard first leaves its translog whole for the next attempt.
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

    void failRecoveries(String indexUuid, RuntimeException failure) {
        if (recovering.isEmpty() || !isReplaying()) {
            return;
        }
        // The analyzer belongs to the index and cannot tell which shard called; the others merely start again.
        synchronized (this) {
            for (IndexShard shard : recovering) {
                if (shard.indexSettings().getUUID().equals(indexUuid)) {
                    fail(shard, failure);
                }
            }
        }
    }

    /** A search or a new document that fails on a started shard must not disturb its neighbour's recovery. */
    private static boolean isReplaying() {
        return StackWalker.getInstance()
            .walk(frames -> frames.anyMatch(frame -> frame.getMethodName().equals("runTranslogRecovery")));
    }

    private static void fail(IndexShard shard, RuntimeException failure) {
        try {
            shard.failShard("a replayed document could not be analysed", failure);
        } catch (AlreadyClosedException e) {
            // It has failed already, or has not begun its replay.
        }
    }
}
