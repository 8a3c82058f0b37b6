package bokhap.pnorm;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.standard.StandardAnalyzer;
import org.apache.lucene.document.Document;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.TextField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.NoMergePolicy;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.BooleanClause.Occur;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreDoc;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.search.TopScoreDocCollectorManager;
import org.apache.lucene.search.similarities.BM25Similarity;
import org.apache.lucene.search.similarities.Similarity;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.Directory;
import org.apache.lucene.tests.search.CheckHits;
import org.apache.lucene.tests.search.QueryUtils;
import org.apache.lucene.tests.util.LuceneTestCase;

public class PNormQueryTest extends LuceneTestCase {
    private static final Analyzer WORDS = new StandardAnalyzer();
    private static final Similarity BOKHAP = new BokhapSimilarity(new BM25Similarity());
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    /** N is 4. x is in one document, so its d is 0.5 + 0.5 tf/max_tf; y and z are in two, and have half of that. */
    private static final List<String> FOUR = List.of("x y y", "y z", "z", "w");

    private static IndexSearcher index(Similarity similarity, List<String> texts) throws IOException {
        return index(similarity, texts, 2);
    }

    private static IndexSearcher index(Similarity similarity, List<String> texts, int segments) throws IOException {
        Directory directory = new ByteBuffersDirectory();
        IndexWriterConfig config = new IndexWriterConfig(WORDS).setSimilarity(similarity);
        config.setMaxBufferedDocs(Math.max(2, texts.size() / segments)).setMergePolicy(NoMergePolicy.INSTANCE);
        try (IndexWriter writer = new IndexWriter(directory, config)) {
            for (String text : texts) {
                Document document = new Document();
                document.add(new TextField("text", text, Field.Store.NO));
                writer.addDocument(document);
            }
        }
        IndexSearcher searcher = new IndexSearcher(DirectoryReader.open(directory));
        searcher.setSimilarity(similarity);
        searcher.setQueryCache(null);
        return searcher;
    }

    private static Query pnorm(String query, double p) throws IOException {
        return new PNormQuery(
            QueryParser.parse(query), List.of(new PNormQuery.Field("text", 1, WORDS)), p, IndexSearcher.class);
    }

    /** A document that is no hit has 0. */
    private static void assertScores(List<String> texts, String query, double p, double... expected)
        throws IOException {
        double[] scores = new double[texts.size()];
        for (ScoreDoc hit : index(BOKHAP, texts).search(pnorm(query, p), texts.size()).scoreDocs) {
            assertTrue(hit.score > 0);
            scores[hit.doc] = hit.score;
        }
        assertArrayEquals(query, expected, scores, 1e-6);
    }

    public void testFreeTextIsAnAndOfItsTerms() throws IOException {
        // q is 2 for x and 1 for y. The first document has d 0.75 and 0.5, the second 0 and 0.5.
        assertScores(FOUR, "x y", 2, 1 - Math.sqrt((4 * 0.0625 + 0.25) / 5), 1 - Math.sqrt((4 + 0.25) / 5), 0, 0);
        assertScores(FOUR, "x y", 1, (2 * 0.75 + 0.5) / 3, 0.5 / 3, 0, 0);
        assertScores(FOUR, "x y y", 2, 1 - Math.sqrt((0.0625 + 0.25) / 2), 1 - Math.sqrt((1 + 0.25) / 2), 0, 0);
    }

    public void testOr() throws IOException {
        assertScores(FOUR, "x OR y", 2, Math.sqrt((4 * 0.5625 + 0.25) / 5), Math.sqrt(0.25 / 5), 0, 0);
        assertScores(FOUR, "x OR y", 3, Math.cbrt((8 * 0.421875 + 0.125) / 9), Math.cbrt(0.125 / 9), 0, 0);
    }

    public void testNotAloneOrUnderOrReachesEveryDocumentButUnderAndDoesNot() throws IOException {
        assertScores(FOUR, "NOT w", 2, 1, 1, 1, 0);
        assertScores(FOUR, "y OR NOT z", 1, 0.75, 0.5, 0.25, 0.5);
        assertScores(FOUR, "y NOT z", 1, 0.75, 0.5, 0, 0);
    }

    public void testANestedClauseWeighsTheNormOfItsChildren() throws IOException {
        double both = 1 - Math.sqrt((2 * 0.25 + 4) / 6);
        double one = Math.pow(1 - Math.sqrt(0.125), 2);
        assertScores(
            FOUR, "(y OR z) AND x", 2,
            1 - Math.sqrt((2 * one + 4 * 0.0625) / 6), both, 1 - Math.sqrt((2 * one + 4) / 6), 0);
    }

    public void testALargePTendsToInfinityWithoutOverflow() throws IOException {
        for (double p : new double[] {1e7, 1e300, INFINITY}) {
            assertScores(FOUR, "x y", p, 0.75, 0, 0, 0);
            assertScores(FOUR, "x OR y", p, 0.75, 0.25, 0, 0);
        }
        assertScores(FOUR, "y OR z", 5000, 0.5 * Math.pow(0.5, 1 / 5000.), 0.5, 0.5 * Math.pow(0.5, 1 / 5000.), 0);
    }

    public void testUnknownTermsAndTheirClausesAreLeftOut() throws IOException {
        assertScores(FOUR, "x unknown AND (unheard OR NOT unseen)", 2, 0.75, 0, 0, 0);
        assertScores(FOUR, "NOT unknown", 2, 0, 0, 0, 0);
    }

    public void testATinyCollectionStillFindsThings() throws IOException {
        assertScores(List.of("x"), "x", 2, 1);
        double everywhere = Math.log(2 / 1.5) / Math.log(2);
        assertScores(List.of("x", "x"), "x", 2, everywhere, everywhere);
    }

    public void testMaxTfIsExactFarBeyondAByte() throws IOException {
        assertScores(List.of("x " + "y ".repeat(70_001), "w"), "x", 2, 0.5 + 0.5 / 70_001, 0);
    }

    public void testNormsOfAnotherSimilarityAreAnError() throws IOException {
        for (String text : List.of("x", "x ".repeat(100_000))) {
            IndexSearcher plain = index(new BM25Similarity(), List.of(text));
            Exception failure = expectThrows(IllegalArgumentException.class, () -> plain.count(pnorm("x", 2)));
            assertTrue(failure.getMessage().contains("reindex"));
        }
        assertTrue(BokhapSimilarity.isUsedBy(BOKHAP, "text"));
        assertFalse(BokhapSimilarity.isUsedBy(new BM25Similarity(), "text"));
    }

    /** Indices hold these numbers. */
    public void testTheStoredFormOfANorm() throws IOException {
        var norms = index(BOKHAP, List.of("x y y")).getIndexReader().leaves().get(0).reader().getNormValues("text");
        assertTrue(norms.advanceExact(0));
        assertEquals(3 << 23 | 1 << 21 | 2, norms.longValue());
    }

    public void testTheSimilarityScoresAndSkipsAsBm25Does() throws IOException {
        List<String> texts = new ArrayList<>(randomTexts(2_000));
        texts.add("t1 ".repeat(100_000));
        IndexSearcher plain = index(new BM25Similarity(), texts);
        IndexSearcher ours = index(BOKHAP, texts);
        for (int i = 0; i < 20; i++) {
            Query query =
                new BooleanQuery.Builder().add(term(word()), Occur.SHOULD).add(term(word()), Occur.SHOULD).build();
            assertEquals(top(plain, query, Integer.MAX_VALUE), top(ours, query, 1));
        }
    }

    public void testSkippingChangesNoTopHitAlsoInsideBool() throws IOException {
        IndexSearcher searcher = index(BOKHAP, randomTexts(2_000));
        for (int i = 0; i < 150; i++) {
            Query query = randomQuery();
            Occur occur = Occur.values()[random().nextInt(Occur.values().length)];
            Query inBool = new BooleanQuery.Builder().add(query, Occur.SHOULD).add(term(word()), occur).build();
            assertEquals(query.toString(), top(searcher, query, Integer.MAX_VALUE), top(searcher, query, 1));
            assertEquals(inBool.toString(), top(searcher, inBool, Integer.MAX_VALUE), top(searcher, inBool, 1));
        }
    }

    public void testCommonTermsStopProposingDocuments() throws IOException {
        IndexSearcher searcher = index(BOKHAP, randomTexts(2_000));
        Query query = pnorm("t0 t1 t40", 2);
        int scored = 0;
        var weight = query.createWeight(searcher, ScoreMode.TOP_SCORES, 1);
        for (var segment : searcher.getIndexReader().leaves()) {
            var scorer = weight.scorer(segment);
            scorer.setMinCompetitiveScore(0.1f);
            for (var docs = scorer.iterator(); docs.nextDoc() < Integer.MAX_VALUE; ) {
                scored++;
            }
        }
        assertEquals(searcher.count(term("t40")), scored);
    }

    public void testLucenesOwnChecksOfAQueryAndItsExplanations() throws IOException {
        // The checks search each segment alone, and which documents match depends on the whole index's counts.
        IndexSearcher searcher = index(BOKHAP, randomTexts(40), 1);
        for (int i = 0; i < 25; i++) {
            Query query = randomQuery();
            QueryUtils.check(random(), query, searcher, false);
            CheckHits.checkExplanations(query, "text", searcher);
            int[] hits = top(searcher, query, 40, 40).keySet().stream().mapToInt(doc -> doc).toArray();
            CheckHits.checkNoMatchExplanations(query, "text", searcher, hits);
        }
        QueryUtils.checkEqual(pnorm("x OR y", 2), pnorm("x  OR y", 2));
        QueryUtils.checkUnequal(pnorm("x OR y", 2), pnorm("x AND y", 2));
        QueryUtils.checkUnequal(pnorm("x OR y", 2), pnorm("x OR y", 3));
    }

    private static Map<Integer, Float> top(IndexSearcher searcher, Query query, int countedHits) throws IOException {
        return top(searcher, query, 10, countedHits);
    }

    private static Map<Integer, Float> top(IndexSearcher searcher, Query query, int size, int countedHits)
        throws IOException {
        Map<Integer, Float> hits = new TreeMap<>();
        Arrays.stream(searcher.search(query, new TopScoreDocCollectorManager(size, countedHits)).scoreDocs)
            .forEach(hit -> hits.put(hit.doc, hit.score));
        return hits;
    }

    private static Query term(String word) {
        return new TermQuery(new Term("text", word));
    }

    /** Roughly by Zipf's law. */
    private static String word() {
        return "t" + ((int) Math.pow(60, random().nextDouble()) - 1);
    }

    private static String words(int most) {
        return String.join(" ", random().ints(1 + random().nextInt(most)).mapToObj(ignored -> word()).toList());
    }

    private static List<String> randomTexts(int count) {
        return random().ints(count).mapToObj(ignored -> words(30)).toList();
    }

    private static Query randomQuery() throws IOException {
        double[] ps = {1, 1.5, 2, 2, 5, 100, INFINITY};
        return pnorm(randomClause(random().nextInt(4)), ps[random().nextInt(ps.length)]);
    }

    private static String randomClause(int depth) {
        if (depth == 0) {
            return words(6);
        }
        String operator = List.of(" AND ", " OR ", " AND NOT ", " OR NOT ", " OR ").get(random().nextInt(5));
        return "(" + randomClause(depth - 1) + operator + randomClause(random().nextInt(depth)) + ")";
    }
}
