package bokhap.engine;

import bokhap.ranking.Ranking;
import java.nio.file.Path;
import org.apache.lucene.queries.BlendedTermQuery;
import org.opensearch.env.Environment;

/** What OpenSearch renamed between its two lines, as OpenSearch 2 has it. */
final class PortableNames {
    static final Ranking.Blending BLENDING = BlendedTermQuery::dismaxBlendedQuery;

    private PortableNames() {}

    static Path configFolder(Environment environment) {
        return environment.configFile();
    }
}
