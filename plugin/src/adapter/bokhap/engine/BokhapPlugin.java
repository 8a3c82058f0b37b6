package bokhap.engine;

import bokhap.analysis.BokhapTokenFilter;
import bokhap.analysis.BokhapTokenizer;
import bokhap.analysis.Side;
import bokhap.analysis.TokenSource;
import bokhap.pnorm.BokhapSimilarity;
import bokhap.sidecar.Stream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.lucene.analysis.TokenStream;
import org.elasticsearch.action.support.ActionFilter;
import org.elasticsearch.common.io.stream.NamedWriteableRegistry;
import org.elasticsearch.common.settings.Setting;
import org.elasticsearch.common.settings.Settings;
import org.elasticsearch.common.util.concurrent.ThreadContext;
import org.elasticsearch.index.IndexModule;
import org.elasticsearch.index.IndexSettings;
import org.elasticsearch.index.analysis.TokenFilterFactory;
import org.elasticsearch.index.analysis.TokenizerFactory;
import org.elasticsearch.index.similarity.SimilarityService;
import org.elasticsearch.indices.analysis.AnalysisModule.AnalysisProvider;
import org.elasticsearch.ingest.Processor;
import org.elasticsearch.plugins.ActionPlugin;
import org.elasticsearch.plugins.AnalysisPlugin;
import org.elasticsearch.plugins.IngestPlugin;
import org.elasticsearch.plugins.NetworkPlugin;
import org.elasticsearch.plugins.Plugin;
import org.elasticsearch.plugins.SearchPlugin;
import org.elasticsearch.transport.TransportInterceptor;

/**
 * Registers the plugin's parts. The adapter is written once, in Elasticsearch's names; for OpenSearch the build
 * renames its imports, and what differs by more than a name is in the classes called Dialect and Portable.
 */
@SuppressWarnings("deprecation") // Elasticsearch marks NetworkPlugin so, and has no other way to see a shard's request.
public final class BokhapPlugin extends Plugin
    implements AnalysisPlugin, IngestPlugin, SearchPlugin, ActionPlugin, NetworkPlugin {
    static final String NAME = "bokhap";

    private final NodeSidecar sidecar;
    private final ReplayGuard replayGuard = new ReplayGuard();

    public BokhapPlugin(Settings settings) {
        sidecar = new NodeSidecar(settings);
    }

    @Override
    public List<Setting<?>> getSettings() {
        return NodeSidecar.SETTINGS;
    }

    @Override
    public Map<String, AnalysisProvider<TokenizerFactory>> getTokenizers() {
        return Map.of(NAME, (index, environment, name, settings) -> {
            TokenSource source = tokenSource(index, settings);
            Side side = side(settings);
            return TokenizerFactory.newFactory(name, () -> new BokhapTokenizer(source, side));
        });
    }

    @Override
    public Map<String, AnalysisProvider<TokenFilterFactory>> getTokenFilters() {
        return Map.of(NAME, (index, environment, name, settings) ->
            new FilterFactory(name, tokenSource(index, settings), side(settings), stream(settings) == Stream.COMPONENTS));
    }

    private record FilterFactory(String name, TokenSource source, Side side, boolean emitsKeywords)
        implements TokenFilterFactory {
        @Override
        public TokenStream create(TokenStream input) {
            return new BokhapTokenFilter(input, source, side, emitsKeywords);
        }

        @Override
        public TokenFilterFactory getSynonymFilter() {
            return new FilterFactory(name, source, Side.FLAT, emitsKeywords);
        }
    }

    private static Side side(Settings settings) {
        return Side.named(settings.get("side"));
    }

    private static Stream stream(Settings settings) {
        return Stream.named(settings.get("stream", "components"));
    }

    private TokenSource tokenSource(IndexSettings index, Settings settings) {
        Stream stream = stream(settings);
        String profile = settings.get("profile");
        return text -> {
            try {
                return sidecar.analyse(profile, text, sidecar.requests.readAhead()).tokens(stream);
            } catch (RuntimeException e) {
                throw replayGuard.guarded(index.getUUID(), e);
            }
        };
    }

    /** Every node calls this, with or without the ingest role, and its services are the same in all the engines. */
    @Override
    public Map<String, Processor.Factory> getProcessors(Processor.Parameters node) {
        sidecar.attach(node.threadContext, node.genericExecutor::accept);
        sidecar.client.repeat(new StrandedShards(node, sidecar.client));
        return Map.of(NAME, new CompoundsProcessor.Factory(sidecar));
    }

    @Override
    public List<QuerySpec<?>> getQueries() {
        return List.of(new QuerySpec<>(PNormQueryBuilder.NAME, PNormQueryBuilder::new, PNormQueryBuilder::parse));
    }

    @Override
    public List<ActionFilter> getActionFilters() {
        return List.of(new RequestFilter(sidecar.requests));
    }

    @Override
    public List<TransportInterceptor> getTransportInterceptors(NamedWriteableRegistry registry, ThreadContext context) {
        return List.of(sidecar.requests);
    }

    @Override
    public void onIndexModule(IndexModule index) {
        index.addSimilarity(NAME, (settings, version, scripts) ->
            new BokhapSimilarity(SimilarityService.BUILT_IN.get("BM25").apply(settings, version, scripts)));
        index.addIndexEventListener(replayGuard);
        index.addIndexOperationListener(sidecar.requests);
    }

    @Override
    public void close() throws IOException {
        sidecar.client.close();
    }
}
