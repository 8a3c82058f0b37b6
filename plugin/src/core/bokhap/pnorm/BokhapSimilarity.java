package bokhap.pnorm;

import org.apache.lucene.index.FieldInvertState;
import org.apache.lucene.index.IndexOptions;
import org.apache.lucene.search.CollectionStatistics;
import org.apache.lucene.search.Explanation;
import org.apache.lucene.search.TermStatistics;
import org.apache.lucene.search.similarities.Similarity;
import org.apache.lucene.util.Version;

/**
 * The engine's own BM25, with a norm that also carries the document's largest term frequency for p-norm.
 *
 * <p>A norm has 31 bits, so that Lucene stores it in four bytes: BM25's length byte, two bits of format version, and 21
 * of max tf. Length comes first because Lucene's skipping needs scores that never rise with the norm. Indices hold
 * these norms: another layout takes the next version, and this one stays readable.
 */
public final class BokhapSimilarity extends Similarity {
    private static final int VERSION = 1;
    private static final int VERSION_SHIFT = 21;
    private static final int LENGTH_SHIFT = 23;
    private static final int MAX_FREQUENCY = (1 << VERSION_SHIFT) - 1;

    private final Similarity bm25;

    public BokhapSimilarity(Similarity bm25) {
        this.bm25 = bm25;
    }

    /** Asks for a norm, since an engine hides a plugin's similarity inside wrappers of its own. */
    public static boolean isUsedBy(Similarity similarity, String field) {
        var oneTerm = new FieldInvertState(Version.LATEST.major, field, IndexOptions.DOCS_AND_FREQS, 1, 1, 0, 1, 1, 1);
        return maxFrequency(similarity.computeNorm(oneTerm)) == 1;
    }

    /** 0 for a norm that another similarity wrote. */
    static int maxFrequency(long norm) {
        return (norm >> VERSION_SHIFT & 3) == VERSION ? (int) norm & MAX_FREQUENCY : 0;
    }

    private static long bm25Norm(long norm) {
        return norm > Byte.MAX_VALUE ? (byte) (norm >> LENGTH_SHIFT) : norm;
    }

    @Override
    public long computeNorm(FieldInvertState state) {
        int maxFrequency = Math.max(1, Math.min(state.getMaxTermFrequency(), MAX_FREQUENCY));
        return (bm25.computeNorm(state) & 0xFF) << LENGTH_SHIFT | VERSION << VERSION_SHIFT | maxFrequency;
    }

    @Override
    public SimScorer scorer(float boost, CollectionStatistics collection, TermStatistics... terms) {
        SimScorer scorer = bm25.scorer(boost, collection, terms);
        return new SimScorer() {
            @Override
            public float score(float frequency, long norm) {
                return scorer.score(frequency, bm25Norm(norm));
            }

            @Override
            public Explanation explain(Explanation frequency, long norm) {
                return scorer.explain(frequency, bm25Norm(norm));
            }
        };
    }

    @Override
    public String toString() {
        return "bokhap(" + bm25 + ")";
    }
}
