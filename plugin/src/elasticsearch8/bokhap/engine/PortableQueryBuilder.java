package bokhap.engine;

import java.io.IOException;
import org.elasticsearch.TransportVersion;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.index.query.AbstractQueryBuilder;

/** Elasticsearch 8 has one base class for all queries. */
abstract class PortableQueryBuilder<B extends PortableQueryBuilder<B>> extends AbstractQueryBuilder<B> {
    PortableQueryBuilder() {}

    PortableQueryBuilder(StreamInput in) throws IOException {
        super(in);
    }

    @Override
    public TransportVersion getMinimalSupportedVersion() {
        return TransportVersion.zero();
    }
}
