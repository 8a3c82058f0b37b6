package bokhap.sidecar;

/** Counts the texts that go into one call. A search may have to wait behind such a call, so it is kept short. */
public final class CallSize {
    private static final int MAX_CHARACTERS = 32_000;
    private static final int MAX_TEXTS = 1_000;

    private long characters;
    private int texts;

    public void add(String text) {
        characters += text.length();
        texts++;
    }

    public boolean isFull() {
        return characters >= MAX_CHARACTERS || texts >= MAX_TEXTS;
    }

    boolean isOverfull() {
        return characters > MAX_CHARACTERS || texts > MAX_TEXTS;
    }

    /** A longer text is worth a call of its own. */
    static boolean mayShareACall(String text) {
        return text.length() <= MAX_CHARACTERS;
    }
}
