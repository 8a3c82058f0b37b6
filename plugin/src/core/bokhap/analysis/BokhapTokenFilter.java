package bokhap.analysis;

import bokhap.sidecar.Tokens;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.analysis.TokenFilter;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.apache.lucene.analysis.tokenattributes.KeywordAttribute;
import org.apache.lucene.analysis.tokenattributes.OffsetAttribute;
import org.apache.lucene.analysis.tokenattributes.PositionIncrementAttribute;

/**
 * Joins another tokenizer's words into one text and emits one stream of it, so that a compound may span words.
 *
 * <p>Words at neighbouring positions with at most one character between them are joined by a space. Anything else
 * means that something was dropped, such as a full stop or a stop word, and becomes a line break, which no compound
 * crosses.
 */
public final class BokhapTokenFilter extends TokenFilter {
    /** An input token: where it is in the joined text and in the field. A keyword is not in the joined text. */
    private record Word(int from, int to, int start, int end, String keyword) {
        /** A word that an earlier filter made longer or shorter has no offsets inside it. */
        int offset(int inJoinedText, int otherwise) {
            boolean inside = from <= inJoinedText && inJoinedText <= to && to - from == end - start;
            return inside ? start + inJoinedText - from : otherwise;
        }
    }

    private final CharTermAttribute term = addAttribute(CharTermAttribute.class);
    private final OffsetAttribute offsets = addAttribute(OffsetAttribute.class);
    private final KeywordAttribute keyword = addAttribute(KeywordAttribute.class);
    private final PositionIncrementAttribute increment = addAttribute(PositionIncrementAttribute.class);
    private final TokenSource source;
    private final Side side;
    private final boolean emitsKeywords;

    private List<Word> words;
    private Tokens.Cursor tokens;
    private boolean hasToken;
    private int nextWord;
    private int lastStart;
    /** Positions passed since the last token that was emitted. */
    private int steps;

    /** A token marked as a keyword is not analysed; it is emitted whole if {@code emitsKeywords}, or else dropped. */
    public BokhapTokenFilter(TokenStream input, TokenSource source, Side side, boolean emitsKeywords) {
        super(input);
        this.source = source;
        this.side = side;
        this.emitsKeywords = emitsKeywords;
    }

    @Override
    public boolean incrementToken() throws IOException {
        if (tokens == null) {
            words = new ArrayList<>();
            tokens = source.tokens(joinInput()).cursor();
            hasToken = tokens.next();
        }
        clearAttributes();
        while (!emitKeywordBeforeToken()) {
            if (!hasToken) {
                return false;
            }
            steps += Side.step(tokens.role());
            boolean emitted = side.emits(tokens.role());
            if (emitted) {
                emitToken();
            }
            hasToken = tokens.next();
            if (emitted) {
                break;
            }
        }
        return true;
    }

    private boolean emitKeywordBeforeToken() {
        while (nextWord < words.size() && (!hasToken || words.get(nextWord).from() <= tokens.start())) {
            Word passed = words.get(nextWord++);
            if (passed.keyword() != null && emitsKeywords) {
                term.append(passed.keyword());
                keyword.setKeyword(true);
                steps++;
                place(passed.start(), passed.end());
                return true;
            }
        }
        return false;
    }

    private void emitToken() {
        int lastWord = nextWord - 1;
        while (lastWord + 1 < words.size() && words.get(lastWord + 1).from() < tokens.end()) {
            lastWord++;
        }
        Word first = words.get(nextWord - 1);
        Word last = words.get(lastWord);
        term.copyBuffer(tokens.termBuffer(), tokens.termOffset(), tokens.termLength());
        place(first.offset(tokens.start(), first.start()), last.offset(tokens.end(), last.end()));
    }

    /** Input tokens may overlap, and Lucene refuses a start that goes back. */
    private void place(int start, int end) {
        lastStart = Math.max(lastStart, start);
        offsets.setOffset(lastStart, Math.max(lastStart, end));
        increment.setPositionIncrement(steps);
        steps = 0;
    }

    private String joinInput() throws IOException {
        StringBuilder text = new StringBuilder();
        while (input.incrementToken()) {
            if (!words.isEmpty()) {
                Word previous = words.get(words.size() - 1);
                int gap = offsets.startOffset() - previous.end();
                boolean neighbours = increment.getPositionIncrement() == 1 && (gap == 0 || gap == 1);
                text.append(neighbours && !keyword.isKeyword() ? ' ' : '\n');
            }
            int from = text.length();
            String kept = keyword.isKeyword() ? term.toString() : null;
            if (kept == null) {
                text.append(term.buffer(), 0, term.length());
            }
            words.add(new Word(from, text.length(), offsets.startOffset(), offsets.endOffset(), kept));
        }
        return text.toString();
    }

    @Override
    public void end() throws IOException {
        super.end();
        // A last word that an earlier filter dropped leaves no hole, as no other does.
        increment.setPositionIncrement(steps);
    }

    @Override
    public void reset() throws IOException {
        super.reset();
        tokens = null;
        nextWord = 0;
        lastStart = 0;
        steps = 0;
    }

    @Override
    public void close() throws IOException {
        super.close();
        tokens = null;
        words = null;
    }
}
