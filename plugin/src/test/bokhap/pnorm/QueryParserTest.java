package bokhap.pnorm;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.Test;

public class QueryParserTest {
    private static String show(Clause<String> clause) {
        if (clause instanceof Clause.Text<String> text) {
            return "'" + text.operand() + "'";
        }
        String children =
            PNormQuery.children(clause).stream().map(QueryParserTest::show).collect(Collectors.joining(" "));
        return clause.getClass().getSimpleName() + "[" + children + "]";
    }

    private static String parsed(String query) {
        return show(QueryParser.parse(query));
    }

    private static String error(String query) {
        return assertThrows(IllegalArgumentException.class, () -> QueryParser.parse(query)).getMessage();
    }

    @Test
    public void withoutAnOperatorAllIsOneText() {
        assertEquals("'(주) 정보 and ANDROID 검색OR관리)'", parsed("(주) 정보 and ANDROID 검색OR관리)"));
    }

    @Test
    public void notBindsTightestThenAndThenOr() {
        assertEquals("Or['a b' And['c' Not['d']]]", parsed("a b OR c AND NOT d"));
        assertEquals("And[Or['a' 'b'] Not['c'] 'd']", parsed("(a OR b)NOT(c) d"));
    }

    @Test
    public void anyWhiteSpaceSetsAnOperatorApart() {
        assertEquals("Or['a' 'b\nc']", parsed("a\u3000OR\u00a0b\nc\t"));
    }

    @Test
    public void errorsNameThePositionInCodePoints() {
        assertEquals("an operand is missing before the end at position 6 of the query", error("😀 AND"));
        assertEquals("an operand is missing before ) at position 7 of the query", error("a OR ()"));
        assertEquals("a parenthesis is never closed at position 6 of the query", error("a OR (b"));
        assertEquals("a parenthesis closes nothing at position 7 of the query", error("a OR b)"));
    }

    @Test
    public void limitsAreExact() {
        assertEquals("Not[".repeat(32) + "'a'" + "]".repeat(32), parsed("NOT ".repeat(32) + "a"));
        assertTrue(error("NOT ".repeat(33) + "a").contains("limit of 32"));
        assertEquals(20_002, parsed("😀".repeat(10_000)).length());
        assertTrue(error("a".repeat(10_001)).contains("10,000"));
    }

    @Test
    public void anySequenceOfSymbolsParsesOrNamesAPosition() {
        List<String> symbols = List.of("AND", "OR", "NOT", "(", ")", " ", " ", "a", "😀");
        Random random = new Random(1);
        for (int i = 0; i < 20_000; i++) {
            String query = random.ints(random.nextInt(12), 0, symbols.size())
                .mapToObj(symbols::get).collect(Collectors.joining());
            try {
                assertEquals(query, query.split("a", -1).length, parsed(query).split("a", -1).length);
            } catch (IllegalArgumentException e) {
                assertTrue(query, e.getMessage().contains("at position"));
            }
        }
    }

    @Test
    public void optionsAreCheckedWhenTheRequestIsRead() {
        PNormOptions options =
            PNormOptions.fromJson(Map.of("query", "a", "fields", List.of("x^0.5", "y^0", "z"), "p", "inf"));
        assertEquals(Map.of("x", 0.5, "z", 1.0), options.weights());
        assertTrue(Double.isInfinite(options.p()));
        Map<Map<String, Object>, String> wrong = Map.of(
            Map.of("fields", "x"), "[query]",
            Map.of("query", "a"), "[fields]",
            Map.of("query", "a", "fields", "x", "p", 0.5), "[p]",
            Map.of("query", "a", "fields", "x", "p", "NaN"), "[p]",
            Map.of("query", "a", "fields", "x", "p", "two"), "[two]",
            Map.of("query", "a", "fields", "x^-1"), "[x^-1]",
            Map.of("query", "a", "fields", "x*"), "whole names",
            Map.of("query", "a", "fields", List.of("x", "x^2")), "twice",
            Map.of("query", "a", "fields", "x", "operator", "or"), "[operator]");
        wrong.forEach((json, words) -> {
            String message =
                assertThrows(IllegalArgumentException.class, () -> PNormOptions.fromJson(json)).getMessage();
            assertTrue(message, message.contains(words));
        });
    }
}
