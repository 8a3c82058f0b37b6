package bokhap.analysis;

import bokhap.sidecar.Role;

/** Which tokens are emitted. A word has the same position on every side, so phrases match across them. */
public enum Side {
    /** One token at every position, which is what a synonym rule must be made of. */
    FLAT,
    INDEX,
    SEARCH;

    /** {@code name} is null when the setting is absent. */
    public static Side named(String name) {
        if (name == null) {
            return FLAT;
        }
        return switch (name) {
            case "index" -> INDEX;
            case "search" -> SEARCH;
            default -> throw new IllegalArgumentException("[side] must be index or search, not [" + name + "]");
        };
    }

    boolean emits(Role role) {
        return role == Role.ALTERNATIVE ? this == INDEX : role != Role.WEAK || this != SEARCH;
    }

    /** How far a token moves the position, whether or not it is emitted. */
    static int step(Role role) {
        return role == Role.ALTERNATIVE ? 0 : 1;
    }
}
