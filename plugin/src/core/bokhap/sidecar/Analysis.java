package bokhap.sidecar;

/** The three streams of one text, and the fingerprint of the model, profile and dictionary that made them. */
public record Analysis(String fingerprint, Tokens components, Tokens compounds, Tokens bigrams) {
    static final Analysis BLANK = new Analysis("", Tokens.NONE, Tokens.NONE, Tokens.NONE);

    public Tokens tokens(Stream stream) {
        return switch (stream) {
            case COMPONENTS -> components;
            case COMPOUNDS -> compounds;
            case BIGRAMS -> bigrams;
        };
    }

    long bytes() {
        return components.bytes() + compounds.bytes() + bigrams.bytes();
    }
}
