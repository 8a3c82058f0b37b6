package bokhap.engine;

import java.io.IOException;
import org.elasticsearch.TransportVersion;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.index.query.LeafQueryBuilder;

/** Elasticsearch 9 has a base class for queries that hold no others. */
abstract class PortableQueryBuilder<B extends PortableQueryBuilder<B>> extends LeafQueryBuilder<B> {
    PortableQueryBuilder() {}

    PortableQueryBuilder(StreamInput in) throws IOException {
        super(in);
    }

    @Override
    public TransportVersion getMinimalSupportedVersion() {
        return TransportVersion.zero();
    }
}
