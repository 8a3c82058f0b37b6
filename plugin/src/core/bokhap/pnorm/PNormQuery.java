package bokhap.pnorm;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.tokenattributes.TermToBytesRefAttribute;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.BooleanClause.Occur;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.QueryVisitor;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.Weight;

/** The p-norm model (Salton, Fox and Wu 1983) with atn.ntc weights, on fields that use {@link BokhapSimilarity}. */
public final class PNormQuery extends Query {
    public record Field(String name, double weight, Analyzer analyzer) {}

    /** Each text operand is its distinct terms, with field weight times frequency in the operand. */
    final Clause<Map<Term, Double>> root;
    final double p;
    final Class<? extends IndexSearcher> scoringSearcher;

    /**
     * @param scoringSearcher the searcher that may hold the statistics of other shards; any other, such as the one
     *     that gathers them, is asked only about terms that this shard has
     */
    public PNormQuery(Clause<String> query, List<Field> fields, double p,
        Class<? extends IndexSearcher> scoringSearcher) throws IOException {
        this.root = analyse(query, fields);
        this.p = p;
        this.scoringSearcher = scoringSearcher;
    }

    private static Clause<Map<Term, Double>> analyse(Clause<String> clause, List<Field> fields) throws IOException {
        if (clause instanceof Clause.Text<String> text) {
            return new Clause.Text<>(terms(text.operand(), fields));
        }
        List<Clause<Map<Term, Double>>> children = new ArrayList<>();
        for (Clause<String> child : children(clause)) {
            children.add(analyse(child, fields));
        }
        if (clause instanceof Clause.Not) {
            return new Clause.Not<>(children.get(0));
        }
        return clause instanceof Clause.And ? new Clause.And<>(children) : new Clause.Or<>(children);
    }

    private static Map<Term, Double> terms(String text, List<Field> fields) throws IOException {
        Map<Term, Double> terms = new LinkedHashMap<>();
        for (Field field : fields) {
            try (TokenStream tokens = field.analyzer().tokenStream(field.name(), text)) {
                TermToBytesRefAttribute term = tokens.getAttribute(TermToBytesRefAttribute.class);
                tokens.reset();
                while (tokens.incrementToken()) {
                    terms.merge(new Term(field.name(), term.getBytesRef()), field.weight(), Double::sum);
                }
                tokens.end();
            }
        }
        return terms;
    }

    static <T> List<Clause<T>> children(Clause<T> clause) {
        if (clause instanceof Clause.And<T> and) {
            return and.children();
        }
        if (clause instanceof Clause.Or<T> or) {
            return or.children();
        }
        return clause instanceof Clause.Not<T> not ? List.of(not.child()) : List.of();
    }

    /** The terms that count for a document, which are the ones to highlight; or those that count against it. */
    Set<Term> terms(boolean wanted) {
        Set<Term> terms = new LinkedHashSet<>();
        collect(root, wanted, terms);
        return terms;
    }

    private static void collect(Clause<Map<Term, Double>> clause, boolean wanted, Set<Term> terms) {
        if (wanted && clause instanceof Clause.Text<Map<Term, Double>> text) {
            terms.addAll(text.operand().keySet());
        }
        for (Clause<Map<Term, Double>> child : children(clause)) {
            collect(child, wanted != clause instanceof Clause.Not, terms);
        }
    }

    @Override
    public Weight createWeight(IndexSearcher searcher, ScoreMode scoreMode, float boost) throws IOException {
        return new PNormWeight(this, searcher, boost);
    }

    @Override
    public void visit(QueryVisitor visitor) {
        QueryVisitor wanted = visitor.getSubVisitor(Occur.SHOULD, this);
        Set<Term> unwanted = terms(false);
        visit(terms(true), wanted);
        if (!unwanted.isEmpty()) {
            // It may match a document that has none of its terms, which the percolator has to know.
            wanted.visitLeaf(this);
        }
        visit(unwanted, visitor.getSubVisitor(Occur.MUST_NOT, this));
    }

    private void visit(Set<Term> terms, QueryVisitor visitor) {
        Term[] accepted = terms.stream().filter(term -> visitor.acceptField(term.field())).toArray(Term[]::new);
        if (accepted.length > 0) {
            visitor.consumeTerms(this, accepted);
        }
    }

    @Override
    public String toString(String field) {
        return "pnorm(p=" + p + ", " + describe(root) + ")";
    }

    private static String describe(Clause<Map<Term, Double>> clause) {
        if (clause instanceof Clause.Text<Map<Term, Double>> text) {
            return text.operand().entrySet().stream()
                .map(term -> term.getKey() + "^" + term.getValue().floatValue())
                .collect(Collectors.joining(" ", "(", ")"));
        }
        String operator = clause instanceof Clause.And ? "AND" : clause instanceof Clause.Or ? "OR" : "NOT";
        return children(clause).stream().map(PNormQuery::describe)
            .collect(Collectors.joining(" ", operator + "(", ")"));
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof PNormQuery query && p == query.p && root.equals(query.root);
    }

    @Override
    public int hashCode() {
        return Objects.hash(classHash(), p, root);
    }
}
