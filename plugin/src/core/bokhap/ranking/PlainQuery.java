package bokhap.ranking;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.lucene.queryparser.classic.QueryParserBase;

/** A {@code match}, {@code multi_match}, {@code query_string} or {@code simple_query_string}, read from its JSON. */
public final class PlainQuery {
    private static final Set<String> PHRASE_TYPES = Set.of("phrase", "phrase_prefix");

    /** Words that count for a hit. {@code fields} are as a request writes them; none means the index's default. */
    public record Words(List<String> fields, String text, float boost) {}

    private final String kind;
    private final Map<?, ?> options;
    private final List<String> fields;

    public PlainQuery(Map<String, Object> json) {
        kind = json.keySet().iterator().next();
        Map<?, ?> body = json.get(kind) instanceof Map<?, ?> object ? object : Map.of();
        if (kind.equals("match")) {
            fields = List.of(body.keySet().iterator().next().toString());
            options = (Map<?, ?>) body.get(fields.get(0));
        } else {
            options = body;
            List<?> listed = body.get("fields") instanceof List<?> list ? list : List.of();
            Object only = body.get("default_field");
            fields = only != null ? List.of(only.toString()) : listed.stream().map(Object::toString).toList();
        }
    }

    /** Not those in phrases, patterns or negations. It parses the query, so call it once the engine has. */
    public List<Words> words() {
        String text = text();
        List<Words> words = PHRASE_TYPES.contains(type()) ? List.of() : switch (kind) {
            case "match", "multi_match" -> List.of(new Words(fields, text, 1));
            case "query_string" -> FreeWords.ofQueryString(
                Boolean.TRUE.equals(options.get("escape")) ? QueryParserBase.escape(text) : text, fields);
            case "simple_query_string" -> FreeWords.ofSimpleQueryString(text, (int) number("flags", -1), fields);
            default -> List.of();
        };
        float boost = (float) number("boost", 1);
        return words.stream().map(each -> new Words(each.fields(), each.text(), each.boost() * boost)).toList();
    }

    /** The names and patterns of the fields that it searches, apart from an index's default ones. */
    public List<String> namedFields() {
        List<String> names = new ArrayList<>();
        fields.forEach(field -> names.add(field.split("\\^", 2)[0]));
        if (kind.equals("query_string")) {
            Stream.of(text().replace("\\", "").split("[\\s()]"))
                .filter(word -> word.contains(":"))
                .forEach(word -> names.add(word.substring(0, word.indexOf(':')).replaceFirst("^[-+!]", "")));
        }
        return names;
    }

    /** Whether its fields count as one text, in which a term is equally rare everywhere. */
    boolean blendsFields() {
        return type().equals("cross_fields");
    }

    /** What the fields other than the best count for. */
    float tieBreaker() {
        boolean adds = kind.equals("simple_query_string") || Set.of("most_fields", "bool_prefix").contains(type());
        return (float) number("tie_breaker", adds ? 1 : 0);
    }

    private String text() {
        return String.valueOf(options.get("query"));
    }

    private String type() {
        return String.valueOf(options.get("type"));
    }

    private double number(String name, double otherwise) {
        return options.get(name) instanceof Number given ? given.doubleValue() : otherwise;
    }
}
