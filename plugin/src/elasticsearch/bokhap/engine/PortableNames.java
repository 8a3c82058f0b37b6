package bokhap.engine;

import bokhap.ranking.Ranking;
import java.nio.file.Path;
import org.elasticsearch.env.Environment;
import org.elasticsearch.lucene.queries.BlendedTermQuery;

/** What OpenSearch renamed between its two lines, as Elasticsearch has it. */
final class PortableNames {
    static final Ranking.Blending BLENDING = BlendedTermQuery::dismaxBlendedQuery;

    private PortableNames() {}

    static Path configFolder(Environment environment) {
        return environment.configDir();
    }
}
