package bokhap.sidecar;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.ToLongBiFunction;

/** Drops the least recently used entries when their weights add up to more than the limit. */
final class BoundedCache<K, V> {
    private final Map<K, V> entries = new LinkedHashMap<>(16, 0.75f, true);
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
        V replaced = entries.put(key, value);
        weight += added - (replaced == null ? 0 : weigher.applyAsLong(key, replaced));
        for (Iterator<Map.Entry<K, V>> oldest = entries.entrySet().iterator(); weight > limit; oldest.remove()) {
            Map.Entry<K, V> entry = oldest.next();
            weight -= weigher.applyAsLong(entry.getKey(), entry.getValue());
        }
    }
}
