package bokhap.engine;

import bokhap.ranking.RankingStream;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.elasticsearch.action.ActionRequest;
import org.elasticsearch.action.IndicesRequest;
import org.elasticsearch.action.explain.ExplainRequest;
import org.elasticsearch.action.search.SearchRequest;
import org.elasticsearch.common.settings.Setting;
import org.elasticsearch.common.settings.Setting.Property;
import org.elasticsearch.index.query.MatchQueryBuilder;
import org.elasticsearch.index.query.MultiMatchQueryBuilder;
import org.elasticsearch.index.query.QueryBuilder;
import org.elasticsearch.index.query.QueryStringQueryBuilder;
import org.elasticsearch.index.query.SimpleQueryStringBuilder;
import org.elasticsearch.index.query.TermQueryBuilder;
import org.elasticsearch.search.builder.SearchSourceBuilder;

/** Marks the plain queries of a search for ranking, if an index that it searches asks for that. */
final class PlainQueries {
    static final Setting<Boolean> SETTING =
        Setting.boolSetting("index.bokhap.rank_plain_queries", false, Property.IndexScope, Property.Dynamic);

    private final IndexLookup lookup;

    PlainQueries(IndexLookup lookup) {
        this.lookup = lookup;
    }

    void rank(ActionRequest request) {
        if (request instanceof ExplainRequest explain && explain.query() != null) {
            explain.query(ranked(explain.query(), explain, explain.indices()));
        } else if (request instanceof SearchRequest search && isOnlyOrderedByScore(search.source())) {
            QueryBuilder ranked = ranked(search.source().query(), search, Dialect.indices(search));
            if (ranked != search.source().query()) {
                search.source(search.source().shallowCopy().query(ranked));
            }
        }
    }

    private static boolean isOnlyOrderedByScore(SearchSourceBuilder source) {
        return source != null && source.query() != null && source.minScore() == null
            && (source.size() != 0 || source.aggregations() != null);
    }

    private QueryBuilder ranked(QueryBuilder query, IndicesRequest request, String[] indices) {
        List<QueryBuilder> leaves = ScoredLeaves.of(query);
        if (leaves.stream().noneMatch(PlainQueries::isPlain) || !isAskedFor(request, indices)) {
            return query;
        }
        Set<String> names = new LinkedHashSet<>();
        for (QueryBuilder leaf : leaves) {
            if (leaf instanceof TermQueryBuilder term) {
                names.add(term.fieldName());
            } else if (isPlain(leaf)) {
                names.addAll(RankedQueryBuilder.read(leaf.toString()).namedFields());
            }
        }
        List<String> ofStreams = names.stream().filter(RankingStream::mayBeNamedBy).toList();
        return ScoredLeaves.replaced(
            query, leaf -> isPlain(leaf) ? new RankedQueryBuilder(leaf, leaf.toString(), ofStreams) : leaf);
    }

    private static boolean isPlain(QueryBuilder query) {
        return query instanceof MatchQueryBuilder || query instanceof MultiMatchQueryBuilder
            || query instanceof QueryStringQueryBuilder || query instanceof SimpleQueryStringBuilder;
    }

    private boolean isAskedFor(IndicesRequest request, String[] indices) {
        // Another cluster may lack the plugin, and could not read a marked query.
        if (Arrays.stream(indices).anyMatch(index -> index.contains(":"))) {
            return false;
        }
        return lookup.searched(request.indicesOptions(), indices).stream().anyMatch(SETTING::get);
    }
}
