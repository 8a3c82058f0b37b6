package bokhap.sidecar;

/** What a token is for, in the order of the wire's role bytes. */
public enum Role {
    PLAIN,
    /** Another reading, at the position of the token before it; only documents have it. */
    ALTERNATIVE,
    /** A word that a query leaves out, since it has better ones. */
    WEAK,
    /** A pair that helps ranking, but is no compound to show to anyone. */
    RANKING_ONLY;

    static final Role[] BY_CODE = values();
}
