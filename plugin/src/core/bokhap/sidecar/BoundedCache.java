package bokhap.sidecar;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.ToLongBiFunction;

/**
 * Drops the oldest entries when their weights add up to more than the limit. Use does not renew an entry: a document
 * that has just been indexed is the one least likely to be asked for again.
 */
final class BoundedCache<K, V> {
    private final Map<K, V> entries = new LinkedHashMap<>();
    private final ToLongBiFunction<K, V> weigher;
    private final long limit;
    private long weight;

    BoundedCache(long limit, ToLongBiFunction<K, V> weigher) {
        this.limit = limit;
        this.weigher = weigher;
    }

    synchronized V get(K key) {
        return entries.get(key);
    }

    synchronized void put(K key, V value) {
        long added = weigher.applyAsLong(key, value);
        if (added > limit) {
            return;
        }
        V replaced = entries.remove(key);
        entries.put(key, value);
        weight += added - (replaced == null ? 0 : weigher.applyAsLong(key, replaced));
        for (Iterator<Map.Entry<K, V>> oldest = entries.entrySet().iterator(); weight > limit; oldest.remove()) {
            Map.Entry<K, V> entry = oldest.next();
            weight -= weigher.applyAsLong(entry.getKey(), entry.getValue());
        }
    }
}
