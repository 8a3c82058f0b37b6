package bokhap.sidecar;

import java.util.Arrays;
import org.apache.lucene.store.ByteArrayDataInput;

/** One stream's tokens, packed to about eight bytes each so that the cache holds whole bulk requests. */
public final class Tokens {
    public static final Tokens NONE = new Tokens(new char[0], new byte[0]);

    private static final int ROLE_BITS = 2;

    private final char[] terms;
    /** Three variable-length integers a token: the term's length and role, the step of its start, its width. */
    private final byte[] shapes;

    private Tokens(char[] terms, byte[] shapes) {
        this.terms = terms;
        this.shapes = shapes;
    }

    public Cursor cursor() {
        return new Cursor();
    }

    long bytes() {
        return 2L * terms.length + shapes.length;
    }

    /** Stands before the first token. Offsets are UTF-16 units. */
    public final class Cursor {
        private final ByteArrayDataInput unread = new ByteArrayDataInput(shapes);
        private int termOffset;
        private int termLength;
        private int start;
        private int end;
        private Role role;

        public boolean next() {
            if (unread.eof()) {
                return false;
            }
            termOffset += termLength;
            int lengthAndRole = unread.readVInt();
            termLength = lengthAndRole >> ROLE_BITS;
            role = Role.BY_CODE[lengthAndRole & (1 << ROLE_BITS) - 1];
            start += unread.readVInt();
            end = start + unread.readVInt();
            return true;
        }

        public char[] termBuffer() {
            return terms;
        }

        public int termOffset() {
            return termOffset;
        }

        public int termLength() {
            return termLength;
        }

        public String term() {
            return new String(terms, termOffset, termLength);
        }

        public int start() {
            return start;
        }

        public int end() {
            return end;
        }

        public Role role() {
            return role;
        }
    }

    static final class Builder {
        private static final int MOST_BYTES_A_TOKEN = 15;

        private final char[] terms;
        private byte[] shapes;
        private int termsLength;
        private int shapesLength;
        private int lastStart;

        Builder(int tokens, int characters) {
            terms = new char[characters];
            shapes = new byte[3 * tokens + MOST_BYTES_A_TOKEN];
        }

        void add(String source, int from, int to, int start, int end, int role) {
            source.getChars(from, to, terms, termsLength);
            termsLength += to - from;
            if (shapes.length - shapesLength < MOST_BYTES_A_TOKEN) {
                shapes = Arrays.copyOf(shapes, 2 * shapes.length);
            }
            write(to - from << ROLE_BITS | role);
            write(start - lastStart);
            write(end - start);
            lastStart = start;
        }

        private void write(int value) {
            int rest = value;
            for (; rest > 0x7F; rest >>>= 7) {
                shapes[shapesLength++] = (byte) (rest | 0x80);
            }
            shapes[shapesLength++] = (byte) rest;
        }

        Tokens build() {
            return new Tokens(Arrays.copyOf(terms, termsLength), Arrays.copyOf(shapes, shapesLength));
        }
    }
}
