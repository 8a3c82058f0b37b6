package bokhap.pnorm;

import org.apache.lucene.search.Scorer;
import org.apache.lucene.search.Weight;

/** In Lucene 10 a scorer does not know its weight. */
abstract class PortableScorer extends Scorer {
    PortableScorer(Weight unused) {}
}
