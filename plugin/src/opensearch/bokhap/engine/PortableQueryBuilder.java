package bokhap.engine;

import java.io.IOException;
import org.opensearch.core.common.io.stream.StreamInput;
import org.opensearch.index.query.AbstractQueryBuilder;

/** An OpenSearch query states no transport version. */
abstract class PortableQueryBuilder<B extends PortableQueryBuilder<B>> extends AbstractQueryBuilder<B> {
    PortableQueryBuilder() {}

    PortableQueryBuilder(StreamInput in) throws IOException {
        super(in);
    }
}
