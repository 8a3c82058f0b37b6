package bokhap.engine;

import java.util.Map;
import org.elasticsearch.cluster.metadata.ProjectId;
import org.elasticsearch.ingest.Processor;

/** Elasticsearch 9 also passes the project. */
abstract class PortableProcessorFactory implements Processor.Factory {
    abstract Processor create(String tag, String description, Map<String, Object> config);

    @Override
    public Processor create(Map<String, Processor.Factory> all, String tag, String description,
        Map<String, Object> config, ProjectId project) {
        return create(tag, description, config);
    }
}
