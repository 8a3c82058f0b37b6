package bokhap.pnorm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import org.apache.lucene.search.Explanation;

/** A query as arithmetic on one document's term weights, which are indexed by {@link IndexedTerm#slot}. */
sealed interface Formula {
    /** The weight q of this clause in its parent. */
    double weight();

    /** As a {@code bound}, the most that any document scores whose term weights are no larger than these. */
    double score(double[] weights, boolean bound);

    /** Marks the terms that make a document a candidate; returns true instead if every document is one. */
    boolean markCandidates(BitSet slots);

    Explanation explain(double[] weights, IntFunction<Explanation> terms);

    record Leaf(int slot, double weight) implements Formula {
        @Override
        public double score(double[] weights, boolean bound) {
            return weights[slot];
        }

        @Override
        public boolean markCandidates(BitSet slots) {
            slots.set(slot);
            return false;
        }

        @Override
        public Explanation explain(double[] weights, IntFunction<Explanation> terms) {
            return terms.apply(slot);
        }
    }

    record Negation(Formula child) implements Formula {
        @Override
        public double weight() {
            return child.weight();
        }

        @Override
        public double score(double[] weights, boolean bound) {
            return bound ? 1 : 1 - child.score(weights, false);
        }

        @Override
        public boolean markCandidates(BitSet slots) {
            return true;
        }

        @Override
        public Explanation explain(double[] weights, IntFunction<Explanation> terms) {
            float score = (float) score(weights, false);
            return Explanation.match(score, "NOT, computed as 1 - d from:", child.explain(weights, terms));
        }
    }

    /** OR is the weighted power mean of its children; AND is 1 less that of their distances from 1. */
    final class Mean implements Formula {
        /** Beyond this a power mean and the maximum agree to more digits than a score has. */
        private static final double NEARLY_INFINITE = 1e9;
        /** Up to this p, the power of any weight that matters to a score is a normal double. */
        private static final double NEVER_UNDERFLOWS = 16;

        private final boolean conjunction;
        private final double p;
        private final Formula[] children;
        /** A child's slot where it is a term, which spares the hot loop a call; otherwise -1. */
        private final int[] slots;
        /** Query weights divided by the largest, so that no power of them overflows. */
        private final double[] scaled;
        private final double[] powers;
        private final double sumOfPowers;
        private final double weight;

        Mean(boolean conjunction, List<Formula> children, double p) {
            this.conjunction = conjunction;
            this.p = p > NEARLY_INFINITE ? Double.POSITIVE_INFINITY : p;
            this.children = children.toArray(Formula[]::new);
            slots = children.stream().mapToInt(child -> child instanceof Leaf leaf ? leaf.slot() : -1).toArray();
            double largest = children.stream().mapToDouble(Formula::weight).max().orElseThrow();
            scaled = children.stream().mapToDouble(child -> child.weight() / largest).toArray();
            powers = Arrays.stream(scaled).map(this::power).toArray();
            // Added up as score() does it, so that a document without any of the terms gets exactly 0.
            sumOfPowers = Arrays.stream(powers).reduce(0, Double::sum);
            weight = largest * root(sumOfPowers);
        }

        @Override
        public double weight() {
            return weight;
        }

        @Override
        public double score(double[] weights, boolean bound) {
            double mean = Math.min(1, Double.isInfinite(p) ? maximum(weights, bound) : mean(weights, bound));
            return conjunction ? 1 - mean : mean;
        }

        private double value(int child, double[] weights, boolean bound) {
            double score = slots[child] >= 0 ? weights[slots[child]] : children[child].score(weights, bound);
            return conjunction ? 1 - score : score;
        }

        private double maximum(double[] weights, boolean bound) {
            double largest = 0;
            for (int i = 0; i < scaled.length; i++) {
                largest = Math.max(largest, scaled[i] * value(i, weights, bound));
            }
            return largest;
        }

        private double mean(double[] weights, boolean bound) {
            if (p > NEVER_UNDERFLOWS) {
                return rescaledMean(weights, bound);
            }
            double sum = 0;
            for (int i = 0; i < powers.length; i++) {
                sum += powers[i] * power(value(i, weights, bound));
            }
            return root(sum / sumOfPowers);
        }

        /** Divides by the largest addend so far, as a careful Euclidean norm does. */
        private double rescaledMean(double[] weights, boolean bound) {
            double largest = 0;
            double sum = 0;
            boolean allOne = true;
            for (int i = 0; i < scaled.length; i++) {
                double value = value(i, weights, bound);
                double addend = scaled[i] * value;
                allOne &= value == 1;
                if (addend > largest) {
                    sum = sum * power(largest / addend) + 1;
                    largest = addend;
                } else if (addend > 0) {
                    sum += power(addend / largest);
                }
            }
            return allOne ? 1 : largest * root(sum / sumOfPowers);
        }

        private double power(double x) {
            if (p == 2) {
                return x * x;
            }
            return p == 1 || x == 0 || x == 1 ? x : Math.pow(x, p);
        }

        private double root(double x) {
            return p == 2 ? Math.sqrt(x) : Math.pow(x, 1 / p);
        }

        @Override
        public boolean markCandidates(BitSet marked) {
            boolean everyDocument = false;
            boolean onlyNegations = true;
            for (Formula child : children) {
                if (!(conjunction && child instanceof Negation)) {
                    everyDocument |= child.markCandidates(marked);
                    onlyNegations = false;
                }
            }
            return everyDocument || onlyNegations;
        }

        @Override
        public Explanation explain(double[] weights, IntFunction<Explanation> terms) {
            List<Explanation> details = new ArrayList<>();
            for (Formula child : children) {
                Explanation d = child.explain(weights, terms);
                String weighted = "d, weighted by q = " + (float) child.weight() + ", of:";
                details.add(Explanation.match(d.getValue(), weighted, d));
            }
            String formula = conjunction
                ? "AND, computed as 1 - (sum(q^p (1 - d)^p) / sum(q^p))^(1/p)"
                : "OR, computed as (sum(q^p d^p) / sum(q^p))^(1/p)";
            return Explanation.match((float) score(weights, false), formula + " with p = " + p + " from:", details);
        }
    }
}
