import java.util.Map;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.ko.KoreanAnalyzer;
import org.opensearch.index.analysis.AbstractIndexAnalyzerProvider;
import org.opensearch.index.analysis.AnalyzerProvider;
import org.opensearch.indices.analysis.AnalysisModule.AnalysisProvider;
import org.opensearch.plugins.AnalysisPlugin;
import org.opensearch.plugins.Plugin;

/** For benchmarks only: Lucene's Korean analyzer with its defaults, under the name `nori`. */
public final class NoriPlugin extends Plugin implements AnalysisPlugin {
    @Override
    public Map<String, AnalysisProvider<AnalyzerProvider<? extends Analyzer>>> getAnalyzers() {
        return Map.of("nori", (index, environment, name, settings) ->
                new AbstractIndexAnalyzerProvider<KoreanAnalyzer>(index, name, settings) {
                    private final KoreanAnalyzer analyzer = new KoreanAnalyzer();

                    @Override
                    public KoreanAnalyzer get() {
                        return analyzer;
                    }
                });
    }
}
