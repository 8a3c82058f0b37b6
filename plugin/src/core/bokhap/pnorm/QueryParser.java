package bokhap.pnorm;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The query syntax of {@code bokhap search}: NOT binds tightest, then AND, then OR; without them all is one text. */
public final class QueryParser {
    private static final int MAX_CHARACTERS = 10_000;
    private static final int MAX_DEPTH = 32;

    /** What Python calls white space, so that both parsers cut a query alike. */
    private static final String SPACE = "\\p{IsWhite_Space}\\x1c-\\x1f";
    private static final Pattern OPERATOR =
        Pattern.compile("(?<![^" + SPACE + "()])(?:AND|OR|NOT)(?![^" + SPACE + "()])");
    private static final Pattern SYMBOL = Pattern.compile("[()]|" + OPERATOR.pattern());
    private static final Pattern WORDS = Pattern.compile("(?s)[^" + SPACE + "](?:.*[^" + SPACE + "])?");
    private static final String TEXT = "text";
    private static final String END = "the end";

    private record Token(String kind, String text, int index) {}

    private final String query;
    private final Deque<Token> unread = new ArrayDeque<>();

    private QueryParser(String query) {
        this.query = query;
        int start = 0;
        for (Matcher symbol = SYMBOL.matcher(query); symbol.find(); start = symbol.end()) {
            addText(start, symbol.start());
            unread.add(new Token(symbol.group(), null, symbol.start()));
        }
        addText(start, query.length());
        unread.add(new Token(END, null, query.length()));
    }

    public static Clause<String> parse(String query) {
        int length = query.codePointCount(0, query.length());
        if (length > MAX_CHARACTERS) {
            throw new IllegalArgumentException(
                String.format(Locale.ROOT, "the query has %,d characters; the limit is %,d", length, MAX_CHARACTERS));
        }
        if (!OPERATOR.matcher(query).find()) {
            return new Clause.Text<>(query);
        }
        QueryParser parser = new QueryParser(query);
        Clause<String> clause = parser.disjunction(0);
        if (!parser.nextIs(END)) {
            throw parser.error("a parenthesis closes nothing", parser.unread.peek());
        }
        return clause;
    }

    private void addText(int from, int to) {
        Matcher words = WORDS.matcher(query).region(from, to);
        if (words.find()) {
            unread.add(new Token(TEXT, words.group(), from));
        }
    }

    private boolean nextIs(String kind) {
        return unread.peek().kind().equals(kind);
    }

    private boolean accept(String kind) {
        return nextIs(kind) && unread.poll() != null;
    }

    private Clause<String> disjunction(int depth) {
        List<Clause<String>> children = new ArrayList<>();
        do {
            children.add(conjunction(depth));
        } while (accept("OR"));
        return children.size() > 1 ? new Clause.Or<>(children) : children.get(0);
    }

    private Clause<String> conjunction(int depth) {
        List<Clause<String>> children = new ArrayList<>();
        do {
            children.add(operand(depth));
        } while (accept("AND") || nextIs(TEXT) || nextIs("NOT") || nextIs("("));
        return children.size() > 1 ? new Clause.And<>(children) : children.get(0);
    }

    private Clause<String> operand(int depth) {
        if (nextIs(TEXT)) {
            return new Clause.Text<>(unread.poll().text());
        }
        Token token = unread.peek();
        if (!nextIs("NOT") && !nextIs("(")) {
            throw error("an operand is missing before " + token.kind(), token);
        }
        if (depth == MAX_DEPTH) {
            throw error("the query is nested deeper than the limit of " + MAX_DEPTH, token);
        }
        if (accept("NOT")) {
            return new Clause.Not<>(operand(depth + 1));
        }
        accept("(");
        Clause<String> inner = disjunction(depth + 1);
        if (!accept(")")) {
            throw error("a parenthesis is never closed", token);
        }
        return inner;
    }

    private IllegalArgumentException error(String cause, Token token) {
        int position = query.codePointCount(0, token.index()) + 1;
        return new IllegalArgumentException(cause + " at position " + position + " of the query");
    }
}
