package bokhap.pnorm;

import java.io.IOException;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.Scorer;
import org.apache.lucene.search.Weight;

/** Lucene 9 asks a weight for a scorer. */
abstract class PortableWeight extends Weight {
    PortableWeight(Query query) {
        super(query);
    }

    @Override
    public final Scorer scorer(LeafReaderContext segment) throws IOException {
        return segmentScorer(segment);
    }

    abstract Scorer segmentScorer(LeafReaderContext segment) throws IOException;
}
