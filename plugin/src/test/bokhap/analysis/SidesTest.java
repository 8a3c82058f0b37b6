package bokhap.analysis;

import static bokhap.analysis.StreamsTest.analyzer;
import static bokhap.sidecar.Role.ALTERNATIVE;
import static bokhap.sidecar.Role.PLAIN;
import static bokhap.sidecar.Role.RANKING_ONLY;
import static bokhap.sidecar.Role.WEAK;

import bokhap.pnorm.BokhapSimilarity;
import bokhap.sidecar.GivenTokens;
import java.io.IOException;
import java.util.List;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.standard.StandardTokenizer;
import org.apache.lucene.index.FieldInvertState;
import org.apache.lucene.index.IndexOptions;
import org.apache.lucene.search.similarities.BM25Similarity;
import org.apache.lucene.tests.analysis.BaseTokenStreamTestCase;
import org.apache.lucene.util.Version;

public class SidesTest extends BaseTokenStreamTestCase {
    private static final String TEXT = "a b c d e";
    private static final TokenSource SOURCE = text -> GivenTokens.of(
        text, "a\nb\nB\nc\nC\nd\ne", List.of(WEAK, PLAIN, ALTERNATIVE, WEAK, ALTERNATIVE, RANKING_ONLY, WEAK),
        0, 2, 2, 4, 4, 6, 8, 1, 3, 3, 5, 5, 7, 9);

    public void testWithoutASideEveryPositionHasOneToken() throws IOException {
        check(Side.FLAT, "a b c d e", 0, 1, 1, 1, 1, 1);
    }

    public void testTheIndexSideStacksAlternatives() throws IOException {
        check(Side.INDEX, "a b B c C d e", 0, 1, 1, 0, 1, 0, 1, 1);
    }

    public void testTheSearchSideLeavesHolesForWeakWords() throws IOException {
        check(Side.SEARCH, "b d", 1, 2, 2);
    }

    public void testAKeywordComesAfterTheHoleBeforeIt() throws IOException {
        TokenSource source = text -> GivenTokens.of(text, "a\nb", List.of(WEAK, PLAIN), 0, 3, 1, 4);
        try (Analyzer analyzer = analyzer(StandardTokenizer::new, words ->
            new BokhapTokenFilter(new StreamsTest.Editing(words, "k", "k", true), source, Side.SEARCH, true))) {
            assertTokenStreamContents(analyzer.tokenStream("text", "a k b"), new String[] {"k", "b"}, new int[] {2, 1});
        }
    }

    public void testStackedTokensDoNotLengthenADocument() {
        assertEquals(norm(5, 0), norm(7, 2));
        assertTrue(norm(5, 0) < norm(7, 0));
    }

    private static long norm(int tokens, int stacked) {
        var state = new FieldInvertState(
            Version.LATEST.major, "text", IndexOptions.DOCS_AND_FREQS, tokens - stacked, tokens, stacked, 0, 1, tokens);
        return new BokhapSimilarity(new BM25Similarity()).computeNorm(state);
    }

    private static void check(Side side, String terms, int lastHole, int... increments) throws IOException {
        try (Analyzer tokenizer = analyzer(() -> new BokhapTokenizer(SOURCE, side), tokens -> tokens);
            Analyzer filter = analyzer(StandardTokenizer::new, w -> new BokhapTokenFilter(w, SOURCE, side, true))) {
            for (Analyzer analyzer : List.of(tokenizer, filter, tokenizer, filter)) {
                assertTokenStreamContents(analyzer.tokenStream("text", TEXT), terms.split(" "), null, null, null,
                    increments, null, TEXT.length(), lastHole, null, true, null);
            }
        }
    }
}
