package bokhap.analysis;

import bokhap.sidecar.Tokens;
import java.io.IOException;
import org.apache.lucene.analysis.Tokenizer;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.apache.lucene.analysis.tokenattributes.OffsetAttribute;
import org.apache.lucene.analysis.tokenattributes.PositionIncrementAttribute;

/** Emits one stream of the whole input. */
public final class BokhapTokenizer extends Tokenizer {
    private final CharTermAttribute term = addAttribute(CharTermAttribute.class);
    private final OffsetAttribute offsets = addAttribute(OffsetAttribute.class);
    private final PositionIncrementAttribute increment = addAttribute(PositionIncrementAttribute.class);
    private final char[] buffer = new char[2048];
    private final TokenSource source;
    private final Side side;
    private Tokens.Cursor tokens;
    private int length;
    /** Positions passed since the last token that was emitted. */
    private int steps;

    public BokhapTokenizer(TokenSource source, Side side) {
        this.source = source;
        this.side = side;
    }

    @Override
    public boolean incrementToken() throws IOException {
        clearAttributes();
        if (tokens == null) {
            String text = readInput();
            length = text.length();
            tokens = source.tokens(text).cursor();
        }
        do {
            if (!tokens.next()) {
                return false;
            }
            steps += Side.step(tokens.role());
        } while (!side.emits(tokens.role()));
        increment.setPositionIncrement(steps);
        steps = 0;
        term.copyBuffer(tokens.termBuffer(), tokens.termOffset(), tokens.termLength());
        offsets.setOffset(correctOffset(tokens.start()), correctOffset(tokens.end()));
        return true;
    }

    private String readInput() throws IOException {
        StringBuilder text = new StringBuilder();
        for (int read = input.read(buffer); read >= 0; read = input.read(buffer)) {
            text.append(buffer, 0, read);
        }
        return text.toString();
    }

    @Override
    public void end() throws IOException {
        super.end();
        int last = correctOffset(length);
        offsets.setOffset(last, last);
        increment.setPositionIncrement(steps);
    }

    @Override
    public void reset() throws IOException {
        super.reset();
        tokens = null;
        length = 0;
        steps = 0;
    }

    @Override
    public void close() throws IOException {
        super.close();
        tokens = null;
    }
}
