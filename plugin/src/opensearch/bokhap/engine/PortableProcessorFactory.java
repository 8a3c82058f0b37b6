package bokhap.engine;

import java.util.Map;
import org.opensearch.ingest.Processor;

/** OpenSearch passes no project. */
abstract class PortableProcessorFactory implements Processor.Factory {
    abstract Processor create(String tag, String description, Map<String, Object> config);

    @Override
    public Processor create(Map<String, Processor.Factory> all, String tag, String description,
        Map<String, Object> config) {
        return create(tag, description, config);
    }
}
