package bokhap.pnorm;

import java.io.IOException;
import java.util.List;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.PostingsEnum;
import org.apache.lucene.index.Term;
import org.apache.lucene.index.TermState;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.TermStatistics;

/**
 * A query term that some document has.
 *
 * @param slot its place in a document's array of weights
 * @param states where it is in each segment; null where it is not
 */
record IndexedTerm(
    Term term, int slot, long frequency, long documents, double idf, double maxWeight, TermState[] states) {
    /** A total frequency that no real term has, which shows whether a searcher gave back what it was told. */
    private static final long UNHEARD_OF = Long.MAX_VALUE;

    /**
     * Null if no document has the term. An index that is {@code madeUp} for a few documents is no collection, so there
     * such a term still counts, as a rare one. {@code dictionaries} are the field's, one a segment.
     */
    static IndexedTerm find(Term term, int slot, long documents, TermsEnum[] dictionaries, IndexSearcher searcher,
        boolean madeUp) throws IOException {
        TermState[] states = new TermState[dictionaries.length];
        int frequency = 0;
        long occurrences = 0;
        for (int segment = 0; segment < states.length; segment++) {
            if (dictionaries[segment].seekExact(term.bytes())) {
                states[segment] = dictionaries[segment].termState();
                frequency += dictionaries[segment].docFreq();
                occurrences += dictionaries[segment].totalTermFreq();
            }
        }
        if (frequency == 0 && madeUp) {
            return of(term, slot, 1, documents, states);
        }
        // A term that only other shards have still counts against every document of this one.
        TermStatistics statistics = frequency == 0
            ? searcher.termStatistics(term, 1, UNHEARD_OF)
            : searcher.termStatistics(term, frequency, occurrences);
        boolean isNowhere = statistics.totalTermFreq() == UNHEARD_OF;
        return isNowhere ? null : of(term, slot, statistics.docFreq(), documents, states);
    }

    private static IndexedTerm of(Term term, int slot, long frequency, long documents, TermState[] states) {
        // Staying above 0 for a term that every document has lets a tiny collection find things.
        double idf = Math.log(documents / Math.min(frequency, documents - 0.5));
        double maxWeight = Math.min(1, idf / Math.log(Math.max(documents, 2)));
        return new IndexedTerm(term, slot, frequency, documents, idf, maxWeight, states);
    }

    static TermsEnum[] dictionaries(List<LeafReaderContext> segments, String field) throws IOException {
        TermsEnum[] dictionaries = new TermsEnum[segments.size()];
        for (LeafReaderContext segment : segments) {
            var terms = segment.reader().terms(field);
            dictionaries[segment.ord] = terms == null ? TermsEnum.EMPTY : terms.iterator();
        }
        return dictionaries;
    }

    /** Null if the segment lacks the term. */
    PostingsEnum postings(LeafReaderContext segment) throws IOException {
        if (states[segment.ord] == null) {
            return null;
        }
        TermsEnum dictionary = segment.reader().terms(term.field()).iterator();
        dictionary.seekExact(term.bytes(), states[segment.ord]);
        return dictionary.postings(null, PostingsEnum.FREQS);
    }

    /** The atn weight d. */
    double documentWeight(int termFrequency, int maxFrequency) {
        return (0.5 + 0.5 * Math.min(termFrequency, maxFrequency) / maxFrequency) * maxWeight;
    }
}
