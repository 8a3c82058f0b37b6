package bokhap.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.elasticsearch.index.query.BoolQueryBuilder;
import org.elasticsearch.index.query.BoostingQueryBuilder;
import org.elasticsearch.index.query.DisMaxQueryBuilder;
import org.elasticsearch.index.query.NestedQueryBuilder;
import org.elasticsearch.index.query.QueryBuilder;
import org.elasticsearch.index.query.functionscore.FunctionScoreQueryBuilder;

/** The parts of a query whose scores decide the order of the hits, and nothing else. An unknown query is one leaf. */
final class ScoredLeaves {
    private ScoredLeaves() {}

    static List<QueryBuilder> of(QueryBuilder query) {
        List<QueryBuilder> leaves = new ArrayList<>();
        replaced(query, leaf -> {
            leaves.add(leaf);
            return leaf;
        });
        return leaves;
    }

    /** A copy: the caller of a search may still hold the original. */
    static QueryBuilder replaced(QueryBuilder query, UnaryOperator<QueryBuilder> change) {
        QueryBuilder copy = withChildren(query, child -> replaced(child, change));
        return copy == null ? change.apply(query) : copy.boost(query.boost()).queryName(query.queryName());
    }

    /** Null for a leaf. */
    private static QueryBuilder withChildren(QueryBuilder query, UnaryOperator<QueryBuilder> change) {
        if (query instanceof BoolQueryBuilder bool) {
            BoolQueryBuilder copy = new BoolQueryBuilder();
            bool.must().forEach(clause -> copy.must(change.apply(clause)));
            bool.should().forEach(clause -> copy.should(change.apply(clause)));
            bool.filter().forEach(copy::filter);
            bool.mustNot().forEach(copy::mustNot);
            return copy.minimumShouldMatch(bool.minimumShouldMatch()).adjustPureNegative(bool.adjustPureNegative());
        }
        if (query instanceof DisMaxQueryBuilder best) {
            DisMaxQueryBuilder copy = new DisMaxQueryBuilder().tieBreaker(best.tieBreaker());
            best.innerQueries().forEach(clause -> copy.add(change.apply(clause)));
            return copy;
        }
        if (query instanceof BoostingQueryBuilder boosting) {
            return new BoostingQueryBuilder(change.apply(boosting.positiveQuery()), boosting.negativeQuery())
                .negativeBoost(boosting.negativeBoost());
        }
        if (query instanceof NestedQueryBuilder nested) {
            var copy = new NestedQueryBuilder(nested.path(), change.apply(nested.query()), nested.scoreMode());
            copy.ignoreUnmapped(nested.ignoreUnmapped());
            return nested.innerHit() == null ? copy : copy.innerHit(nested.innerHit());
        }
        // Under a min_score, other scores would be other hits.
        if (query instanceof FunctionScoreQueryBuilder functions && functions.getMinScore() == null) {
            QueryBuilder inner = change.apply(functions.query());
            var copy = new FunctionScoreQueryBuilder(inner, functions.filterFunctionBuilders());
            copy.scoreMode(functions.scoreMode()).maxBoost(functions.maxBoost());
            return functions.boostMode() == null ? copy : copy.boostMode(functions.boostMode());
        }
        return null;
    }
}
