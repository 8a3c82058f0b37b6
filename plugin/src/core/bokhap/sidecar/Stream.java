package bokhap.sidecar;

import java.util.Locale;

/** The three streams of an analysis, in the order of the wire. */
public enum Stream {
    COMPONENTS,
    COMPOUNDS,
    BIGRAMS;

    public static Stream named(String name) {
        for (Stream stream : values()) {
            if (stream.name().toLowerCase(Locale.ROOT).equals(name)) {
                return stream;
            }
        }
        throw new IllegalArgumentException("[stream] must be components, compounds or bigrams, not [" + name + "]");
    }
}
