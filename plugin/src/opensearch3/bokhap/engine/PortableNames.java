package bokhap.engine;

import bokhap.ranking.Ranking;
import java.nio.file.Path;
import org.opensearch.env.Environment;
import org.opensearch.lucene.queries.BlendedTermQuery;

/** What OpenSearch renamed between its two lines, as OpenSearch 3 has it. */
final class PortableNames {
    static final Ranking.Blending BLENDING = BlendedTermQuery::dismaxBlendedQuery;

    private PortableNames() {}

    static Path configFolder(Environment environment) {
        return environment.configDir();
    }
}
