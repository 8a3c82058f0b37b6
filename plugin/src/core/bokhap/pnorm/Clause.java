package bokhap.pnorm;

import java.util.List;

/** A parsed query. {@code T} is a text operand: the text itself, and after analysis its terms. */
public sealed interface Clause<T> {
    record Text<T>(T operand) implements Clause<T> {}

    record And<T>(List<Clause<T>> children) implements Clause<T> {}

    record Or<T>(List<Clause<T>> children) implements Clause<T> {}

    record Not<T>(Clause<T> child) implements Clause<T> {}
}
