package bokhap.pnorm;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What a {@code pnorm} request says. A field is {@code name} or {@code name^weight}. */
public record PNormOptions(String query, List<String> fields, double p) {
    private static final Set<String> KEYS = Set.of("query", "fields", "p");
    private static final double DEFAULT_P = 2;
    private static final double MIN_WEIGHT = 1e-9;
    private static final double MAX_WEIGHT = 1e9;

    /** Refuses everything that can be known to be wrong before a shard is asked. */
    public static PNormOptions fromJson(Map<String, Object> json) {
        for (String key : json.keySet()) {
            require(KEYS.contains(key), "has no option [" + key + "]; it takes query, fields, p, boost and _name");
        }
        Object query = json.get("query");
        require(query instanceof String || query instanceof Number, "needs [query], the text to search for");
        Object given = json.get("fields");
        List<?> fields = given instanceof List<?> list ? list : given == null ? List.of() : List.of(given);
        require(
            !fields.isEmpty() && fields.stream().allMatch(String.class::isInstance),
            "needs [fields], a list such as [\"text\", \"text.compound^0.2\"]");
        double p = number("p", json.getOrDefault("p", DEFAULT_P));
        require(p >= 1, "[p] must be at least 1, or \"inf\"");
        PNormOptions options = new PNormOptions(query.toString(), fields.stream().map(String.class::cast).toList(), p);
        options.weights();
        options.parse();
        return options;
    }

    public static double number(String name, Object value) {
        String text = String.valueOf(value);
        try {
            boolean infinite = text.equalsIgnoreCase("inf") || text.equalsIgnoreCase("infinity");
            return infinite ? Double.POSITIVE_INFINITY : Double.parseDouble(text);
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException("[" + name + "] must be a number, not [" + text + "]");
        }
    }

    public Clause<String> parse() {
        return QueryParser.parse(query);
    }

    /** By field name, without the fields of weight 0. */
    public Map<String, Double> weights() {
        Map<String, Double> weights = new LinkedHashMap<>();
        for (String field : fields) {
            String[] parts = field.split("\\^", 2);
            double weight = parts.length == 1 ? 1 : number("the weight of " + parts[0], parts[1]);
            require(!parts[0].isEmpty() && !parts[0].contains("*"), "[fields] takes whole names, not [" + field + "]");
            require(
                weight == 0 || MIN_WEIGHT <= weight && weight <= MAX_WEIGHT,
                "the weight in [" + field + "] must be 0, or from 1e-9 to 1e9");
            require(weights.put(parts[0], weight) == null, "[fields] names [" + parts[0] + "] twice");
        }
        weights.values().removeIf(weight -> weight == 0);
        return weights;
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new IllegalArgumentException(otherwise);
        }
    }
}
