package bokhap.ranking;

import bokhap.ranking.PlainQuery.Words;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.lucene.index.Term;
import org.apache.lucene.queryparser.classic.ParseException;
import org.apache.lucene.queryparser.classic.QueryParser;
import org.apache.lucene.queryparser.classic.Token;
import org.apache.lucene.queryparser.simple.SimpleQueryParser;
import org.apache.lucene.search.BooleanClause.Occur;
import org.apache.lucene.search.BoostQuery;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.MatchAllDocsQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.QueryVisitor;
import org.apache.lucene.search.TermQuery;

/**
 * Finds the free words of a query string with the parsers that the engine's own extend. Each run of words is parsed
 * into a numbered marker, and those that do not end up under a negation are the ones that count.
 */
final class FreeWords {
    private record Target(Map<String, Float> fields, float boost) {}

    private record Run(Map<String, Float> fields, String text) {}

    private final List<Run> runs = new ArrayList<>();

    private FreeWords() {}

    static List<Words> ofQueryString(String query, Map<String, Float> fields) {
        FreeWords words = new FreeWords();
        try {
            // This parser keeps neighbouring words together, so no compound may join two of its runs.
            return words.counted(words.new Classic(fields).parse(query), "\n");
        } catch (ParseException e) {
            return List.of();
        }
    }

    static List<Words> ofSimpleQueryString(String query, int flags, Map<String, Float> fields) {
        FreeWords words = new FreeWords();
        try {
            return words.counted(words.new Simple(flags, fields).parse(query), " ");
        } catch (IndexSearcher.TooManyClauses e) {
            // The engine got by, since it makes no clause of a word that has no terms.
            return List.of();
        }
    }

    private Query marker(Map<String, Float> fields, String text) {
        runs.add(new Run(fields, text));
        return new TermQuery(new Term("run", Integer.toString(runs.size() - 1)));
    }

    /** Stands for a phrase or a pattern. It takes a number, so that the words around it are not neighbours. */
    @SuppressWarnings("deprecation") // Lucene 9 has no shared instance.
    private Query other() {
        runs.add(null);
        return new MatchAllDocsQuery();
    }

    private List<Words> counted(Query parsed, String betweenNeighbours) {
        SortedMap<Integer, Float> boosts = new TreeMap<>();
        parsed.visit(new Boosts(boosts, 1));
        Map<Target, StringBuilder> texts = new LinkedHashMap<>();
        boosts.forEach((number, boost) -> {
            Run run = runs.get(number);
            StringBuilder text = texts.computeIfAbsent(new Target(run.fields(), boost), target -> new StringBuilder());
            text.append(text.isEmpty() ? "" : boosts.containsKey(number - 1) ? betweenNeighbours : "\n");
            text.append(run.text());
        });
        List<Words> words = new ArrayList<>();
        texts.forEach((target, text) -> words.add(new Words(target.fields(), text.toString(), target.boost())));
        return words;
    }

    private static final class Boosts extends QueryVisitor {
        private final Map<Integer, Float> byRun;
        private final float boost;

        Boosts(Map<Integer, Float> byRun, float boost) {
            this.byRun = byRun;
            this.boost = boost;
        }

        @Override
        public void consumeTerms(Query query, Term... markers) {
            byRun.put(Integer.valueOf(markers[0].text()), boost);
        }

        @Override
        public QueryVisitor getSubVisitor(Occur occur, Query parent) {
            return parent instanceof BoostQuery boosted
                ? new Boosts(byRun, boost * boosted.getBoost())
                : super.getSubVisitor(occur, parent);
        }
    }

    private final class Classic extends QueryParser {
        private final Map<String, Float> fields;

        Classic(Map<String, Float> fields) {
            super("", null);
            this.fields = fields;
        }

        @Override
        protected Query getFieldQuery(String field, String text, boolean quoted) {
            return quoted ? other() : marker(field.isEmpty() ? fields : Map.of(field, 1f), text);
        }

        @Override
        protected Query getRangeQuery(String field, String from, String to, boolean withFrom, boolean withTo) {
            return other();
        }

        @Override
        protected Query getWildcardQuery(String field, String pattern) {
            return other();
        }

        @Override
        protected Query getPrefixQuery(String field, String prefix) {
            return other();
        }

        @Override
        protected Query getRegexpQuery(String field, String pattern) {
            return other();
        }

        @Override
        protected float getFuzzyDistance(Token distance, String word) {
            return 0;
        }

        @Override
        protected Query getFuzzyQuery(String field, String word, float distance) {
            return other();
        }
    }

    private final class Simple extends SimpleQueryParser {
        private final Map<String, Float> fields;

        Simple(int flags, Map<String, Float> fields) {
            super(null, Map.of(), flags);
            this.fields = fields;
        }

        @Override
        protected Query newDefaultQuery(String text) {
            return marker(fields, text);
        }

        @Override
        protected Query newFuzzyQuery(String word, int distance) {
            return other();
        }

        @Override
        protected Query newPhraseQuery(String text, int slop) {
            return other();
        }

        @Override
        protected Query newPrefixQuery(String prefix) {
            return other();
        }
    }
}
