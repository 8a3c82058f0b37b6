package bokhap.analysis;

import bokhap.sidecar.Stream;
import com.carrotsearch.randomizedtesting.annotations.ThreadLeakScope;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.CharArraySet;
import org.apache.lucene.analysis.CharFilter;
import org.apache.lucene.analysis.StopFilter;
import org.apache.lucene.analysis.TokenFilter;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.Tokenizer;
import org.apache.lucene.analysis.standard.StandardTokenizer;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.apache.lucene.analysis.tokenattributes.KeywordAttribute;
import org.apache.lucene.tests.analysis.BaseTokenStreamTestCase;
import org.apache.lucene.tests.analysis.MockGraphTokenFilter;
import org.apache.lucene.tests.analysis.MockTokenizer;
import org.junit.AfterClass;
import org.junit.BeforeClass;

/** Lucene's own checks of a token stream, on what the real sidecar answers. */
@ThreadLeakScope(ThreadLeakScope.Scope.NONE)
public class StreamsTest extends BaseTokenStreamTestCase {
    private static final List<String> PIECES = List.of(
        "정보", "검색", "품질", "관리", "시스템", "를", "의", "하는", "에서", " ", " ", "\n", ". ", "😀", "𠀀", "\ud800", "\u0000",
        "\u200b", "ＡＢ", "C++", "2.5", "ㆍ", "情報", "\u1112\u1161\u11ab", "㈜", "ﷺ", "\"", "\\", "İ");

    private static RealSidecar sidecar;

    @BeforeClass
    public static void startSidecar() throws Exception {
        sidecar = new RealSidecar(Path.of("sidecar.log").toAbsolutePath());
    }

    @AfterClass
    public static void stopSidecar() throws IOException {
        if (sidecar != null) {
            sidecar.close();
        }
        sidecar = null;
    }

    public void testComponentsHaveNoHoleWhereAParticleWas() throws IOException {
        check(tokenizer(Stream.COMPONENTS), "정보를 검색하는 시스템", "정보 검색 시스템", 0, 2, 4, 6, 9, 12);
    }

    public void testACompoundSpansItsNouns() throws IOException {
        check(tokenizer(Stream.COMPOUNDS), "정보 검색", "정보검색", 0, 5);
    }

    public void testBigramsOverlap() throws IOException {
        check(tokenizer(Stream.BIGRAMS), "정보검색", "정보 보검 검색", 0, 2, 1, 3, 2, 4);
    }

    public void testOffsetsCountUtf16Units() throws IOException {
        check(tokenizer(Stream.COMPONENTS), "😀😀 정보 😀 검색 😀", "정보 검색", 5, 7, 11, 13);
    }

    public void testALoneSurrogateAndControlCharactersKeepTheirPlace() throws IOException {
        check(tokenizer(Stream.COMPONENTS), "\udc00\u0000\"\\ 정보 \ud800", "정보", 5, 7);
    }

    public void testTextsWithoutTermsStillHaveAFinalOffset() throws IOException {
        for (String text : List.of("", " \n", "...")) {
            check(tokenizer(Stream.COMPONENTS), text, "");
        }
    }

    public void testOffsetsGoThroughCharacterFilters() throws IOException {
        Analyzer stripping = new Analyzer() {
            @Override
            protected TokenStreamComponents createComponents(String field) {
                return new TokenStreamComponents(new BokhapTokenizer(sidecar.source(Stream.COMPONENTS), Side.FLAT));
            }

            @Override
            protected Reader initReader(String field, Reader reader) {
                return new CharFilter(reader) {
                    private long skipped;

                    @Override
                    public int read(char[] buffer, int offset, int length) throws IOException {
                        skipped += input.skip("<b>".length() - skipped);
                        return input.read(buffer, offset, length);
                    }

                    @Override
                    protected int correct(int offset) {
                        return offset + (int) skipped;
                    }
                };
            }
        };
        check(stripping, "<b>정보 검색", "정보 검색", 3, 5, 6, 8);
    }

    public void testAFailureIsThrownAndTheTokenizerCanBeUsedAgain() throws IOException {
        TokenSource real = sidecar.source(Stream.COMPONENTS);
        TokenSource failing = text -> text.equals("품질") ? real.tokens("가".repeat(2_000_001)) : real.tokens(text);
        Analyzer analyzer = analyzer(() -> new BokhapTokenizer(failing, Side.FLAT), stream -> stream);
        RuntimeException failure = expectThrows(RuntimeException.class, () -> {
            try (TokenStream tokens = analyzer.tokenStream("text", "품질")) {
                tokens.reset();
                tokens.incrementToken();
            }
        });
        assertTrue(failure.getMessage(), failure.getMessage().contains("2,000,000"));
        check(analyzer, "정보", "정보", 0, 2);
    }

    public void testTheFilterSplitsWordsAndJoinsThem() throws IOException {
        check(filter(Stream.COMPONENTS, words -> words), "정보검색을 관리", "정보 검색 관리", 0, 2, 2, 4, 6, 8);
        check(filter(Stream.COMPOUNDS, words -> words), "  정보 검색", "정보검색", 2, 7);
    }

    public void testTheFilterJoinsNothingAcrossWhatWasDropped() throws IOException {
        check(filter(Stream.COMPOUNDS, words -> words), "정보. 검색", "");
        CharArraySet stopWords = new CharArraySet(Set.of("및"), false);
        check(filter(Stream.COMPOUNDS, words -> new StopFilter(words, stopWords)), "정보 및 검색 및", "");
    }

    public void testTheFilterLeavesKeywordsWhole() throws IOException {
        UnaryOperator<TokenStream> marking = words -> new Editing(words, "정보검색", "정보검색", true);
        check(filter(Stream.COMPONENTS, marking), "정보검색 품질관리 정보검색", "정보검색 품질 관리 정보검색", 0, 4, 5, 7, 7, 9, 10, 14);
        check(filter(Stream.COMPOUNDS, marking), "관리 정보검색 관리", "");
    }

    public void testPartsOfARewrittenWordTakeItsOffsets() throws IOException {
        UnaryOperator<TokenStream> expanding = words -> new Editing(words, "IR", "정보검색", false);
        check(filter(Stream.COMPONENTS, expanding), "IR 관리", "정보 검색 관리", 0, 2, 0, 2, 3, 5);
    }

    public void testRandomStrings() throws IOException {
        for (Stream stream : Stream.values()) {
            try (Analyzer tokenizer = tokenizer(stream); Analyzer filter = filter(stream, words -> words)) {
                checkRandomData(random(), tokenizer, 100);
                checkRandomData(random(), filter, 50);
            }
        }
    }

    public void testRandomHugeStrings() throws IOException {
        for (Stream stream : Stream.values()) {
            try (Analyzer analyzer = tokenizer(stream)) {
                checkRandomData(random(), analyzer, 3, 8192);
                checkAnalysisConsistency(random(), analyzer, false, "가".repeat(40_000));
            }
        }
    }

    public void testRandomDirtyKorean() throws IOException {
        for (Stream stream : Stream.values()) {
            for (int i = 0; i < 150; i++) {
                Side side = Side.values()[i % Side.values().length];
                try (Analyzer tokenizer = tokenizer(stream, side); Analyzer filter = filter(stream, side, w -> w)) {
                    String text = randomKorean();
                    checkAnalysisConsistency(random(), tokenizer, false, text);
                    // Lucene's standard tokenizer loses its final offset on a lone surrogate.
                    checkAnalysisConsistency(random(), filter, false, text.replace('\ud800', '?'));
                }
            }
        }
    }

    public void testTheFilterFlattensATokenGraph() throws IOException {
        try (Analyzer analyzer = analyzer(
            MockTokenizer::new,
            words -> new BokhapTokenFilter(
                new MockGraphTokenFilter(random(), words), sidecar.source(Stream.COMPONENTS), Side.INDEX, true))) {
            checkRandomData(random(), analyzer, 50);
        }
    }

    private static String randomKorean() {
        StringBuilder text = new StringBuilder();
        for (int pieces = random().nextInt(20); pieces > 0; pieces--) {
            text.append(PIECES.get(random().nextInt(PIECES.size())));
        }
        return text.toString();
    }

    /** {@code offsets} are each term's start and end in turn; positions must be consecutive. */
    private static void check(Analyzer analyzer, String text, String terms, int... offsets) throws IOException {
        String[] expected = terms.isEmpty() ? new String[0] : terms.split(" ");
        int[] starts = new int[expected.length];
        int[] ends = new int[expected.length];
        int[] increments = new int[expected.length];
        for (int i = 0; i < expected.length; i++) {
            starts[i] = offsets[2 * i];
            ends[i] = offsets[2 * i + 1];
            increments[i] = 1;
        }
        try (analyzer) {
            assertAnalyzesTo(analyzer, text, expected, starts, ends, increments);
        }
    }

    private static Analyzer tokenizer(Stream stream) {
        return tokenizer(stream, Side.FLAT);
    }

    private static Analyzer tokenizer(Stream stream, Side side) {
        return analyzer(() -> new BokhapTokenizer(sidecar.source(stream), side), tokens -> tokens);
    }

    private static Analyzer filter(Stream stream, UnaryOperator<TokenStream> before) {
        return filter(stream, Side.FLAT, before);
    }

    private static Analyzer filter(Stream stream, Side side, UnaryOperator<TokenStream> before) {
        return analyzer(StandardTokenizer::new, words ->
            new BokhapTokenFilter(before.apply(words), sidecar.source(stream), side, stream == Stream.COMPONENTS));
    }

    static Analyzer analyzer(Supplier<Tokenizer> tokenizers, UnaryOperator<TokenStream> filters) {
        return new Analyzer() {
            @Override
            protected TokenStreamComponents createComponents(String field) {
                Tokenizer tokenizer = tokenizers.get();
                return new TokenStreamComponents(tokenizer, filters.apply(tokenizer));
            }
        };
    }

    /** Replaces one word, and may mark it as a keyword. */
    static final class Editing extends TokenFilter {
        private final CharTermAttribute term = addAttribute(CharTermAttribute.class);
        private final KeywordAttribute keyword = addAttribute(KeywordAttribute.class);
        private final String word;
        private final String replacement;
        private final boolean marks;

        Editing(TokenStream input, String word, String replacement, boolean marks) {
            super(input);
            this.word = word;
            this.replacement = replacement;
            this.marks = marks;
        }

        @Override
        public boolean incrementToken() throws IOException {
            boolean more = input.incrementToken();
            if (more && word.contentEquals(term)) {
                term.setEmpty().append(replacement);
                keyword.setKeyword(marks);
            }
            return more;
        }
    }
}
