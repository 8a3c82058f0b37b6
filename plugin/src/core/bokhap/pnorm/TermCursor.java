package bokhap.pnorm;

import java.io.IOException;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.NumericDocValues;
import org.apache.lucene.index.PostingsEnum;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.search.Explanation;

/** One term's postings in one segment. */
final class TermCursor {
    /** The largest term frequencies of one field, shared by the cursors of its terms. */
    static final class MaxFrequencies {
        private final String field;
        private final NumericDocValues norms;
        /** Null unless the segment is a made-up one, which is small and has another similarity's norms. */
        private final int[] counted;
        private int doc = -1;
        private int value;

        MaxFrequencies(String field, LeafReader segment, boolean madeUp) throws IOException {
            this.field = field;
            norms = segment.getNormValues(field);
            counted = madeUp ? count(segment.terms(field).iterator(), segment.maxDoc()) : null;
        }

        private static int[] count(TermsEnum terms, int documents) throws IOException {
            int[] largest = new int[documents];
            while (terms.next() != null) {
                PostingsEnum postings = terms.postings(null, PostingsEnum.FREQS);
                for (int doc = postings.nextDoc(); doc != PostingsEnum.NO_MORE_DOCS; doc = postings.nextDoc()) {
                    largest[doc] = Math.max(largest[doc], postings.freq());
                }
            }
            return largest;
        }

        int of(int target) throws IOException {
            if (counted != null) {
                return counted[target];
            }
            if (doc != target) {
                doc = target;
                value = norms != null && norms.advanceExact(doc) ? BokhapSimilarity.maxFrequency(norms.longValue()) : 0;
                if (value == 0) {
                    throw new IllegalArgumentException(
                        "[pnorm] field [" + field + "] has documents that another similarity indexed; reindex them");
                }
            }
            return value;
        }
    }

    final IndexedTerm term;
    private final PostingsEnum postings;
    private final MaxFrequencies maxFrequencies;
    private int doc = -1;

    TermCursor(IndexedTerm term, PostingsEnum postings, MaxFrequencies maxFrequencies) {
        this.term = term;
        this.postings = postings;
        this.maxFrequencies = maxFrequencies;
    }

    long cost() {
        return postings.cost();
    }

    /** The first document with the term from {@code target} on. Targets never decrease. */
    int advance(int target) throws IOException {
        if (doc < target) {
            doc = doc + 1 == target ? postings.nextDoc() : postings.advance(target);
        }
        return doc;
    }

    double weightIn(int target) throws IOException {
        return advance(target) == target ? term.documentWeight(postings.freq(), maxFrequencies.of(target)) : 0;
    }

    /** Null if the document lacks the term. */
    Explanation explain(int target) throws IOException {
        if (advance(target) != target) {
            return null;
        }
        return Explanation.match(
            (float) weightIn(target),
            term.term() + ", computed as (0.5 + 0.5 tf / max_tf) * idf / ln(max(N, 2)) from:",
            Explanation.match(postings.freq(), "tf"),
            Explanation.match(maxFrequencies.of(target), "max_tf"),
            Explanation.match(
                (float) term.idf(),
                "idf, computed as ln(N / min(df, N - 0.5)) from:",
                Explanation.match(term.documents(), "N"),
                Explanation.match(term.frequency(), "df")));
    }
}
