package bokhap.pnorm;

import org.apache.lucene.search.Scorer;
import org.apache.lucene.search.Weight;

/** In Lucene 9 a scorer knows its weight. */
abstract class PortableScorer extends Scorer {
    PortableScorer(Weight weight) {
        super(weight);
    }
}
