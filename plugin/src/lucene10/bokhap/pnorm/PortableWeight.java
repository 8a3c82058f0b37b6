package bokhap.pnorm;

import java.io.IOException;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.Scorer;
import org.apache.lucene.search.ScorerSupplier;
import org.apache.lucene.search.Weight;

/** Lucene 10 asks a weight for a supplier of scorers. */
abstract class PortableWeight extends Weight {
    PortableWeight(Query query) {
        super(query);
    }

    abstract Scorer segmentScorer(LeafReaderContext segment) throws IOException;

    @Override
    public final ScorerSupplier scorerSupplier(LeafReaderContext segment) throws IOException {
        Scorer scorer = segmentScorer(segment);
        return scorer == null ? null : new DefaultScorerSupplier(scorer);
    }
}
