package bokhap.pnorm;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.Term;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.search.CollectionStatistics;
import org.apache.lucene.search.Explanation;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Matches;
import org.apache.lucene.search.MatchesUtils;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.search.Weight;

/** Binds a query to an index's statistics, leaving out the terms that no document has and the clauses left empty. */
final class PNormWeight extends PortableWeight {
    private final PNormQuery query;
    private final IndexSearcher searcher;
    private final float boost;
    private final List<IndexedTerm> terms = new ArrayList<>();
    /** Null when nothing is left of the query. */
    private final Formula formula;

    PNormWeight(PNormQuery query, IndexSearcher searcher, float boost) throws IOException {
        super(query);
        this.query = query;
        this.searcher = searcher;
        this.boost = boost;
        formula = new Binding().bind(query.root);
    }

    /** As those of highlighters and of the percolator are. The search that gathers statistics counts as one too. */
    boolean isOnMadeUpIndex() {
        return !query.scoringSearcher.isInstance(searcher);
    }

    private final class Binding {
        private final Map<String, TermsEnum[]> dictionaries = new HashMap<>();
        private final Map<Term, IndexedTerm> found = new HashMap<>();
        private final long documents;

        Binding() throws IOException {
            // A field's statistics leave out the shards where no document has it, and every document has an id.
            CollectionStatistics all = searcher.collectionStatistics("_id");
            documents = all == null ? searcher.getIndexReader().maxDoc() : all.maxDoc();
        }

        Formula bind(Clause<Map<Term, Double>> clause) throws IOException {
            List<Formula> children = new ArrayList<>();
            if (clause instanceof Clause.Text<Map<Term, Double>> text) {
                for (Map.Entry<Term, Double> entry : text.operand().entrySet()) {
                    IndexedTerm term = find(entry.getKey());
                    if (term != null) {
                        children.add(new Formula.Leaf(term.slot(), entry.getValue() * term.idf()));
                    }
                }
            }
            for (Clause<Map<Term, Double>> child : PNormQuery.children(clause)) {
                Formula bound = bind(child);
                if (bound != null) {
                    children.add(bound);
                }
            }
            if (children.isEmpty()) {
                return null;
            }
            return clause instanceof Clause.Not
                ? new Formula.Negation(children.get(0))
                : new Formula.Mean(!(clause instanceof Clause.Or), children, query.p);
        }

        private IndexedTerm find(Term term) throws IOException {
            if (!found.containsKey(term)) {
                if (!dictionaries.containsKey(term.field())) {
                    var segments = searcher.getTopReaderContext().leaves();
                    dictionaries.put(term.field(), IndexedTerm.dictionaries(segments, term.field()));
                }
                IndexedTerm indexed = IndexedTerm.find(term, terms.size(), documents, dictionaries.get(term.field()),
                    searcher, isOnMadeUpIndex());
                found.put(term, indexed);
                if (indexed != null) {
                    terms.add(indexed);
                }
            }
            return found.get(term);
        }
    }

    @Override
    PNormScorer segmentScorer(LeafReaderContext segment) throws IOException {
        return formula == null ? null : new PNormScorer(this, formula, terms, segment, boost);
    }

    @Override
    public Explanation explain(LeafReaderContext segment, int doc) throws IOException {
        PNormScorer scorer = segmentScorer(segment);
        if (scorer == null) {
            return Explanation.noMatch("no document has any term of the p-norm query");
        }
        if (scorer.twoPhaseIterator().approximation().advance(doc) != doc) {
            return Explanation.noMatch("the document has no term that the p-norm query asks for");
        }
        boolean matches = scorer.twoPhaseIterator().matches();
        Explanation details = scorer.explain();
        if (!matches) {
            return Explanation.noMatch("the p-norm score is 0", details);
        }
        return boost == 1
            ? details
            : Explanation.match(scorer.score(), "product of:", Explanation.match(boost, "boost"), details);
    }

    @Override
    public Matches matches(LeafReaderContext segment, int doc) throws IOException {
        // A highlighter's index has one field of one hit, whose scores would mean nothing.
        boolean scored = !isOnMadeUpIndex();
        if (scored && super.matches(segment, doc) == null) {
            return null;
        }
        List<Matches> present = new ArrayList<>();
        for (Term term : query.terms(true)) {
            Weight weight = new TermQuery(term).createWeight(searcher, ScoreMode.COMPLETE_NO_SCORES, 1);
            Matches matches = weight.matches(segment, doc);
            if (matches != null) {
                present.add(matches);
            }
        }
        return scored && present.isEmpty() ? MatchesUtils.MATCH_WITH_NO_TERMS : MatchesUtils.fromSubMatches(present);
    }

    /** Which documents match depends on the statistics of the whole index. */
    @Override
    public boolean isCacheable(LeafReaderContext segment) {
        return false;
    }
}
