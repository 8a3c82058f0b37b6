package bokhap.ranking;

import java.io.IOException;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.Explanation;
import org.apache.lucene.search.FilterWeight;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.MatchNoDocsQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.QueryVisitor;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.Weight;

/** An optional clause that adds to the score and is otherwise not there: not for highlighters, nor the clause limit. */
final class RankingOnlyQuery extends Query {
    private final Query signals;

    RankingOnlyQuery(Query signals) {
        this.signals = signals;
    }

    /** The signals are rewritten here, since a highlighter would look inside a query that rewrites itself. */
    @Override
    public Weight createWeight(IndexSearcher searcher, ScoreMode scoreMode, float boost) throws IOException {
        if (!scoreMode.needsScores()) {
            return new MatchNoDocsQuery("it only ranks").createWeight(searcher, scoreMode, boost);
        }
        return new FilterWeight(this, searcher.createWeight(searcher.rewrite(signals), scoreMode, boost)) {
            @Override
            public Explanation explain(LeafReaderContext segment, int doc) throws IOException {
                Explanation details = in.explain(segment, doc);
                return details.isMatch()
                    ? Explanation.match(details.getValue(), "added by index.bokhap.rank_plain_queries:", details)
                    : details;
            }
        };
    }

    @Override
    public void visit(QueryVisitor visitor) {}

    @Override
    public String toString(String field) {
        return "ranking(" + signals.toString(field) + ")";
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof RankingOnlyQuery query && signals.equals(query.signals);
    }

    @Override
    public int hashCode() {
        return 31 * classHash() + signals.hashCode();
    }
}
