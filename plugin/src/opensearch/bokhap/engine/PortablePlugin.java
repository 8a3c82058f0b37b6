package bokhap.engine;

import java.util.function.Supplier;
import org.opensearch.cluster.metadata.IndexNameExpressionResolver;
import org.opensearch.ingest.Processor;
import org.opensearch.plugins.Plugin;

/** OpenSearch lets a plugin make its own resolver of index names. */
public abstract class PortablePlugin extends Plugin {
    PortablePlugin() {}

    Supplier<IndexNameExpressionResolver> resolver(Processor.Parameters node) {
        var resolver = new IndexNameExpressionResolver(node.threadContext);
        return () -> resolver;
    }
}
