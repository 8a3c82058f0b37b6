package bokhap.engine;

import bokhap.pnorm.BokhapSimilarity;
import bokhap.pnorm.PNormOptions;
import bokhap.pnorm.PNormQuery;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.lucene.search.Query;
import org.elasticsearch.common.ParsingException;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.common.io.stream.StreamOutput;
import org.elasticsearch.index.mapper.MappedFieldType;
import org.elasticsearch.index.query.SearchExecutionContext;
import org.elasticsearch.search.internal.ContextIndexSearcher;
import org.elasticsearch.xcontent.XContentBuilder;
import org.elasticsearch.xcontent.XContentParser;

/** {@code {"pnorm": {"query": "...", "fields": ["text", "text.compound^0.2"], "p": 2}}} */
final class PNormQueryBuilder extends PortableQueryBuilder<PNormQueryBuilder> {
    static final String NAME = "pnorm";

    private final PNormOptions options;

    private PNormQueryBuilder(PNormOptions options) {
        this.options = options;
    }

    PNormQueryBuilder(StreamInput in) throws IOException {
        super(in);
        options = new PNormOptions(in.readString(), List.of(in.readStringArray()), in.readDouble());
    }

    @Override
    protected void doWriteTo(StreamOutput out) throws IOException {
        out.writeString(options.query());
        out.writeStringCollection(options.fields());
        out.writeDouble(options.p());
    }

    static PNormQueryBuilder parse(XContentParser parser) throws IOException {
        Map<String, Object> json = parser.map();
        Object boost = json.remove("boost");
        Object name = json.remove("_name");
        try {
            PNormQueryBuilder builder = new PNormQueryBuilder(PNormOptions.fromJson(json));
            builder.boost(boost == null ? DEFAULT_BOOST : (float) PNormOptions.number("boost", boost));
            return builder.queryName(name == null ? null : name.toString());
        } catch (IllegalArgumentException e) {
            throw new ParsingException(parser.getTokenLocation(), "[{}] {}", NAME, e.getMessage());
        }
    }

    @Override
    protected void doXContent(XContentBuilder json, Params params) throws IOException {
        json.startObject(NAME).field("query", options.query()).field("fields", options.fields());
        json.field("p", Double.isInfinite(options.p()) ? "inf" : options.p());
        json.field("boost", boost());
        if (queryName() != null) {
            json.field("_name", queryName());
        }
        json.endObject();
    }

    @Override
    protected Query doToQuery(SearchExecutionContext context) throws IOException {
        Map<String, PNormQuery.Field> fields = new TreeMap<>();
        options.weights().forEach((name, weight) -> {
            // A field that this index lacks has no terms, as in any search of several indices.
            MappedFieldType type = Dialect.fieldType(context, name);
            if (type != null) {
                checkSimilarity(context, type);
                fields.put(type.name(), new PNormQuery.Field(type.name(), weight, Dialect.searchAnalyzer(type)));
            }
        });
        return new PNormQuery(options.parse(), List.copyOf(fields.values()), options.p(), ContextIndexSearcher.class);
    }

    private static void checkSimilarity(SearchExecutionContext context, MappedFieldType type) {
        if (!type.getTextSearchInfo().hasNorms()
            || !BokhapSimilarity.isUsedBy(context.getSearchSimilarity(), type.name())) {
            throw new IllegalArgumentException("[pnorm] field [" + type.name()
                + "] must be a text field with norms and a similarity of type [bokhap], which stores its max tf");
        }
    }

    @Override
    public String getWriteableName() {
        return NAME;
    }

    @Override
    protected boolean doEquals(PNormQueryBuilder other) {
        return options.equals(other.options);
    }

    @Override
    protected int doHashCode() {
        return options.hashCode();
    }
}
