package io.zhat.stan.data;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.zhat.stan.source.Source;
import io.zhat.stan.source.SourceException;
import io.zhat.stan.source.Span;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads CmdStan's JSON: one object, whose containers nest by rows. */
final class JsonReader {
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .enable(
                    JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS,
                    JsonReadFeature.ALLOW_TRAILING_COMMA,
                    JsonReadFeature.ALLOW_JAVA_COMMENTS)
            .build();

    /** Jackson knows the bare words Infinity and NaN, but not Inf. */
    private static final Pattern BARE_INF = Pattern.compile("(?<=[\\s\\[,:][+-]?)[iI]nf(?=\\s*+[,\\]}])");

    private final JsonParser parser;
    private final String origin;
    private final Doubles values;
    private final List<Integer> shape = new ArrayList<>();
    private final List<Integer> position = new ArrayList<>();
    private int rank = -1;
    private @Nullable String problem;

    private JsonReader(JsonParser parser, String origin) {
        this.parser = parser;
        this.origin = origin;
        values = new Doubles(origin);
    }

    static Map<String, Datum> read(Source file) {
        Source source = file.text().contains("nf")
                ? new Source(file.name(), BARE_INF.matcher(file.text()).replaceAll("Infinity"))
                : file;
        try (JsonParser parser = FACTORY.createParser(source.text())) {
            if (parser.nextToken() != JsonToken.START_OBJECT) {
                throw fault(
                        source, parser.currentTokenLocation(), "the data must be one JSON object, such as {\"N\": 3}");
            }
            Map<String, Datum> data = new LinkedHashMap<>();
            while (parser.nextToken() == JsonToken.FIELD_NAME) {
                String name = parser.currentName();
                parser.nextToken();
                data.merge(name, new JsonReader(parser, source.name()).datum(), DataSet::either);
            }
            if (parser.nextToken() != null) {
                throw fault(
                        source, parser.currentTokenLocation(), "the data must be one JSON object, but more follows it");
            }
            return data;
        } catch (JsonProcessingException e) {
            // What follows in Jackson's text is about its own settings.
            throw fault(
                    source,
                    e.getLocation(),
                    "this is not valid JSON: "
                            + e.getOriginalMessage()
                                    .replaceFirst(
                                            "(?s)(\\(for \\w+ starting|\\(start marker|: enable `|, from `).*", "")
                                    .replaceAll("\\p{Cc}", " ")
                                    .strip());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static SourceException fault(Source source, @Nullable JsonLocation location, String message) {
        int offset = location == null
                ? 0
                : (int) Math.max(
                        0, Math.min(location.getCharOffset(), source.text().length()));
        return new SourceException(new Span(source, offset, offset), message);
    }

    private Datum datum() throws IOException {
        item();
        return problem != null
                ? new Datum.Unusable(origin, problem)
                : new Datum.Numbers(
                        origin,
                        values.toArray(),
                        shape.stream().mapToInt(Integer::intValue).toArray());
    }

    private void item() throws IOException {
        JsonToken token = parser.currentToken();
        if (token == JsonToken.START_ARRAY) {
            list();
            return;
        }
        rank = rank < 0 ? position.size() : rank;
        if (rank != position.size() || shape.size() > rank) {
            complain("is not nested as deeply as the items before it");
        } else if (token.isNumeric()) {
            values.add(parser.getDoubleValue());
        } else if (token.isBoolean()) {
            values.add(token == JsonToken.VALUE_TRUE ? 1 : 0);
        } else if (token == JsonToken.VALUE_STRING) {
            String text = parser.getText();
            Numerals.parse(text.strip())
                    .ifPresentOrElse(
                            values::add, () -> complain("is " + Numerals.quote(text) + ", which is not a number"));
        } else {
            complain(token == JsonToken.VALUE_NULL ? "is missing (null)" : "is an object, not a number");
        }
        parser.skipChildren();
    }

    private void list() throws IOException {
        int axis = position.size();
        if (rank >= 0 && axis >= rank) {
            complain("is nested more deeply than the items before it");
        }
        if (axis == shape.size()) {
            shape.add(-1);
        }
        position.add(0);
        int count = 0;
        while (parser.nextToken() != JsonToken.END_ARRAY) {
            position.set(axis, ++count);
            item();
        }
        position.remove(axis);
        if (shape.get(axis) < 0) {
            shape.set(axis, count);
        } else if (shape.get(axis) != count) {
            complain("has " + count + " items, but those before it have " + shape.get(axis));
        }
    }

    private void complain(String what) {
        if (problem == null) {
            problem = (position.isEmpty() ? "" : position.toString().replace(" ", "")) + " " + what;
        }
    }
}
