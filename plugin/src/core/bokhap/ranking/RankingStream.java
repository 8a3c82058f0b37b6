package bokhap.ranking;

import bokhap.sidecar.Stream;
import java.util.Arrays;

/** The streams that only order hits: the sub-field that holds each, and what it counts for beside the components. */
public enum RankingStream {
    COMPOUNDS(Stream.COMPOUNDS, ".compound", 0.2f),
    BIGRAMS(Stream.BIGRAMS, ".bigram", 0.5f);

    public final Stream stream;
    public final String suffix;
    /** A test holds it to STREAM_WEIGHTS in the Python package. */
    final float weight;

    RankingStream(Stream stream, String suffix, float weight) {
        this.stream = stream;
        this.suffix = suffix;
        this.weight = weight;
    }

    /** Whether a field's name or pattern could stand for a stream's sub-field. */
    public static boolean mayBeNamedBy(String field) {
        return field.contains("*") || Arrays.stream(values()).anyMatch(stream -> field.endsWith(stream.suffix));
    }
}
