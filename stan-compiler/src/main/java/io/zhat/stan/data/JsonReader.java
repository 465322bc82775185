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
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads CmdStan's JSON: one object, whose containers nest by rows, and whose tuples are objects with the keys "1", "2" and so on. */
final class JsonReader {
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .enable(
                    JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS,
                    JsonReadFeature.ALLOW_TRAILING_COMMA,
                    JsonReadFeature.ALLOW_JAVA_COMMENTS)
            .build();

    /** Jackson knows the bare words Infinity and NaN, but not Inf. */
    private static final Pattern BARE_INF = Pattern.compile("(?<=[\\s\\[,:][+-]?)[iI]nf(?=\\s*+[,\\]}])");

    private JsonReader() {}

    /** Reads from a parser that stands before its first token. */
    @FunctionalInterface
    interface Reading<T> {
        T from(JsonParser parser, Source source) throws IOException;
    }

    static Map<String, Datum> read(Source file) {
        return parse(file, JsonReader::variables);
    }

    private static Map<String, Datum> variables(JsonParser parser, Source source) throws IOException {
        if (parser.nextToken() != JsonToken.START_OBJECT) {
            throw fault(
                    source,
                    parser.currentTokenLocation(),
                    "the data must be one JSON object, such as {\"N\": 3}, or a list of objects, one for each row");
        }
        Map<String, Datum> data = new LinkedHashMap<>();
        while (parser.nextToken() == JsonToken.FIELD_NAME) {
            String name = parser.currentName();
            parser.nextToken();
            data.merge(name, JsonVariable.read(parser, source.name()), DataSet::either);
        }
        if (parser.nextToken() != null) {
            throw fault(source, parser.currentTokenLocation(), "the data must be one JSON object, but more follows it");
        }
        return data;
    }

    /** Runs a reading, and gives a fault of syntax its place in the file. */
    static <T> T parse(Source file, Reading<T> reading) {
        Source source = file.text().contains("nf")
                ? new Source(file.name(), BARE_INF.matcher(file.text()).replaceAll("Infinity"))
                : file;
        try (JsonParser parser = FACTORY.createParser(source.text())) {
            return reading.from(parser, source);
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
}
