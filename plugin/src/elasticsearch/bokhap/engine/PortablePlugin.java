package bokhap.engine;

import java.util.Collection;
import java.util.List;
import java.util.function.Supplier;
import org.elasticsearch.cluster.metadata.IndexNameExpressionResolver;
import org.elasticsearch.ingest.Processor;
import org.elasticsearch.plugins.Plugin;

/** Elasticsearch hands out its resolver of index names, later than its other services. */
public abstract class PortablePlugin extends Plugin {
    private volatile IndexNameExpressionResolver resolver;

    PortablePlugin() {}

    @Override
    public Collection<?> createComponents(PluginServices services) {
        resolver = services.indexNameExpressionResolver();
        return List.of();
    }

    Supplier<IndexNameExpressionResolver> resolver(Processor.Parameters node) {
        return () -> resolver;
    }
}
