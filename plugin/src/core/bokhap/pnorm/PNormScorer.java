package bokhap.pnorm;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.PostingsEnum;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.search.Explanation;
import org.apache.lucene.search.TwoPhaseIterator;

/**
 * Scores one segment, a document at a time.
 *
 * <p>Once the collector says what a hit must beat, the commonest terms stop proposing documents for as long as they
 * could not beat it all together (MaxScore: Turtle and Flood 1995). The top hits and their scores stay exact.
 */
final class PNormScorer extends PortableScorer {
    /** Covers the rounding of a bound, which is added up in the same order as a score. */
    private static final double SLACK = 1 + 1e-6;

    private final Formula formula;
    private final List<IndexedTerm> terms;
    private final float boost;
    private final TermCursor[] cursors;
    /** The cursors whose documents are candidates, commonest first; null when every document is one. */
    private final TermCursor[] leaders;
    private final double[] weights;
    private final DocIdSetIterator candidates;
    private final TwoPhaseIterator hits;
    private final float maxScore;

    /** The leaders before this one no longer propose documents. */
    private int firstLeader;
    /** What a document with only those and the first leader can score; NaN until it is needed. */
    private float nextBound = Float.NaN;
    private double score;

    PNormScorer(PNormWeight weight, Formula formula, List<IndexedTerm> terms, LeafReaderContext segment, float boost)
        throws IOException {
        super(weight);
        this.formula = formula;
        this.terms = terms;
        this.boost = boost;
        cursors = open(terms, segment, weight.isOnMadeUpIndex());
        weights = new double[terms.size()];
        BitSet leading = new BitSet();
        leaders = formula.markCandidates(leading)
            ? null
            : Arrays.stream(cursors)
                .filter(cursor -> leading.get(cursor.term.slot()))
                .sorted(Comparator.comparingDouble(cursor -> cursor.term.idf()))
                .toArray(TermCursor[]::new);
        candidates = leaders == null ? DocIdSetIterator.all(segment.reader().maxDoc()) : new Union();
        maxScore = bound(cursors, cursors.length);
        hits = new TwoPhaseIterator(candidates) {
            @Override
            public boolean matches() throws IOException {
                return evaluate() > 0;
            }

            @Override
            public float matchCost() {
                return 4f * weights.length;
            }
        };
    }

    private static TermCursor[] open(List<IndexedTerm> terms, LeafReaderContext segment, boolean madeUp)
        throws IOException {
        Map<String, TermCursor.MaxFrequencies> byField = new HashMap<>();
        List<TermCursor> cursors = new ArrayList<>();
        for (IndexedTerm term : terms) {
            PostingsEnum postings = term.postings(segment);
            if (postings != null) {
                String field = term.term().field();
                if (!byField.containsKey(field)) {
                    byField.put(field, new TermCursor.MaxFrequencies(field, segment.reader(), madeUp));
                }
                cursors.add(new TermCursor(term, postings, byField.get(field)));
            }
        }
        return cursors.toArray(TermCursor[]::new);
    }

    private double evaluate() throws IOException {
        int doc = candidates.docID();
        for (TermCursor cursor : cursors) {
            weights[cursor.term.slot()] = cursor.weightIn(doc);
        }
        score = formula.score(weights, false);
        return score;
    }

    /** The most that a document with only the first {@code count} of these terms can score. */
    private float bound(TermCursor[] present, int count) {
        double[] best = new double[weights.length];
        for (int i = 0; i < count; i++) {
            best[present[i].term.slot()] = present[i].term.maxWeight();
        }
        return (float) (formula.score(best, true) * boost * SLACK);
    }

    @Override
    public void setMinCompetitiveScore(float minScore) {
        while (leaders != null && firstLeader < leaders.length) {
            if (Float.isNaN(nextBound)) {
                nextBound = bound(leaders, firstLeader + 1);
            }
            if (nextBound >= minScore) {
                return;
            }
            firstLeader++;
            nextBound = Float.NaN;
        }
    }

    @Override
    public float score() {
        return (float) (score * boost);
    }

    @Override
    public float getMaxScore(int upTo) {
        return maxScore;
    }

    @Override
    public int docID() {
        return candidates.docID();
    }

    @Override
    public TwoPhaseIterator twoPhaseIterator() {
        return hits;
    }

    @Override
    public DocIdSetIterator iterator() {
        return TwoPhaseIterator.asDocIdSetIterator(hits);
    }

    /** Of the document that was last evaluated. */
    Explanation explain() throws IOException {
        Explanation[] present = new Explanation[weights.length];
        for (TermCursor cursor : cursors) {
            present[cursor.term.slot()] = cursor.explain(docID());
        }
        return formula.explain(
            weights,
            slot -> present[slot] != null ? present[slot] : Explanation.match(0f, terms.get(slot).term() + ", absent"));
    }

    /** No heap: scoring a document visits every cursor anyway. */
    private final class Union extends DocIdSetIterator {
        private int doc = -1;

        @Override
        public int docID() {
            return doc;
        }

        @Override
        public int nextDoc() throws IOException {
            return advance(doc + 1);
        }

        @Override
        public int advance(int target) throws IOException {
            int first = NO_MORE_DOCS;
            for (int i = firstLeader; i < leaders.length; i++) {
                first = Math.min(first, leaders[i].advance(target));
            }
            doc = first;
            return doc;
        }

        @Override
        public long cost() {
            return Arrays.stream(leaders).mapToLong(TermCursor::cost).sum();
        }
    }
}
