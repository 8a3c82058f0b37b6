import java.io.IOException;
import java.io.StringReader;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.ko.KoreanAnalyzer;
import org.apache.lucene.analysis.ko.KoreanNumberFilter;
import org.apache.lucene.analysis.ko.KoreanPartOfSpeechStopFilter;
import org.apache.lucene.analysis.ko.KoreanReadingFormFilter;
import org.apache.lucene.analysis.ko.KoreanTokenizer;
import org.apache.lucene.analysis.ko.KoreanTokenizer.DecompoundMode;
import org.apache.lucene.analysis.ko.POS;
import org.apache.lucene.analysis.ko.dict.UserDictionary;
import org.opensearch.common.settings.Settings;
import org.opensearch.env.Environment;
import org.opensearch.index.analysis.AbstractIndexAnalyzerProvider;
import org.opensearch.index.analysis.Analysis;
import org.opensearch.index.analysis.AnalyzerProvider;
import org.opensearch.index.analysis.TokenFilterFactory;
import org.opensearch.index.analysis.TokenizerFactory;
import org.opensearch.indices.analysis.AnalysisModule.AnalysisProvider;
import org.opensearch.plugins.AnalysisPlugin;
import org.opensearch.plugins.Plugin;

/** For benchmarks and tests only: Lucene's Korean analysis, under the names and settings of analysis-nori. */
public final class NoriPlugin extends Plugin implements AnalysisPlugin {
    @Override
    public Map<String, AnalysisProvider<AnalyzerProvider<? extends Analyzer>>> getAnalyzers() {
        return Map.of("nori", (index, environment, name, settings) -> {
            var analyzer = new KoreanAnalyzer(dictionary(environment, settings), mode(settings), tags(settings), false);
            return new AbstractIndexAnalyzerProvider<KoreanAnalyzer>(index, name, settings) {
                @Override
                public KoreanAnalyzer get() {
                    return analyzer;
                }
            };
        });
    }

    @Override
    public Map<String, AnalysisProvider<TokenizerFactory>> getTokenizers() {
        return Map.of("nori_tokenizer", (index, environment, name, settings) -> {
            UserDictionary dictionary = dictionary(environment, settings);
            boolean noMarks = settings.getAsBoolean("discard_punctuation", true);
            return TokenizerFactory.newFactory(name, () -> new KoreanTokenizer(
                TokenStream.DEFAULT_TOKEN_ATTRIBUTE_FACTORY, dictionary, mode(settings), false, noMarks));
        });
    }

    @Override
    public Map<String, AnalysisProvider<TokenFilterFactory>> getTokenFilters() {
        return Map.of(
            "nori_part_of_speech", (index, environment, name, settings) ->
                new Filter(name, input -> new KoreanPartOfSpeechStopFilter(input, tags(settings))),
            "nori_readingform", (index, environment, name, settings) -> new Filter(name, KoreanReadingFormFilter::new),
            "nori_number", (index, environment, name, settings) -> new Filter(name, KoreanNumberFilter::new));
    }

    private record Filter(String name, UnaryOperator<TokenStream> wrap) implements TokenFilterFactory {
        @Override
        public TokenStream create(TokenStream input) {
            return wrap.apply(input);
        }
    }

    private static DecompoundMode mode(Settings settings) {
        return DecompoundMode.valueOf(settings.get("decompound_mode", "discard").toUpperCase(Locale.ROOT));
    }

    private static Set<POS.Tag> tags(Settings settings) {
        return settings.hasValue("stoptags")
            ? settings.getAsList("stoptags").stream().map(POS::resolveTag).collect(Collectors.toSet())
            : KoreanPartOfSpeechStopFilter.DEFAULT_STOP_TAGS;
    }

    private static UserDictionary dictionary(Environment environment, Settings settings) throws IOException {
        List<String> rules =
            Analysis.parseWordList(environment, settings, "user_dictionary", "user_dictionary_rules", rule -> rule);
        return rules == null ? null : UserDictionary.open(new StringReader(String.join("\n", rules)));
    }
}
