package io.zhat.store;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.JsonGeneratorDelegate;
import com.fasterxml.jackson.core.util.Separators;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.zhat.model.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/** zhat's JSON: the components of records in snake case, and {@code null} for a number that is not finite. */
public final class Json {
    private static final ObjectMapper MAPPER = JsonMapper.builder()
            .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
            // The JDK's own digits for a double changed with Java 19.
            .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
            .build();

    private Json() {}

    public static ObjectNode object() {
        return JsonNodeFactory.instance.objectNode();
    }

    /** Returns a record, list or map as a tree. */
    public static JsonNode tree(Object value) {
        return MAPPER.valueToTree(value);
    }

    /** Returns a field as a number, with NaN for one that is null or absent. */
    public static double number(JsonNode object, String field) {
        return object.path(field).isNumber() ? object.path(field).doubleValue() : Double.NaN;
    }

    /** Reads one of zhat's own files as a record or a {@link JsonNode}. */
    public static <T> T read(Location file, Class<T> type) {
        try (InputStream in = file.open()) {
            return MAPPER.readValue(in, type);
        } catch (JsonProcessingException e) {
            throw new BadInputException(file + " is damaged: " + e.getOriginalMessage(), e);
        } catch (IOException e) {
            throw StoreFailure.reading(file, e);
        }
    }

    public static void write(Object value, Location file) {
        file.replace(out -> write(value, out));
    }

    /** Writes a tree, record, list or map and a line break, and leaves the stream open. */
    public static void write(Object value, OutputStream out) throws IOException {
        try (JsonGenerator generator = MAPPER.createGenerator(out)) {
            Separators separators =
                    Separators.createDefaultInstance().withObjectFieldValueSpacing(Separators.Spacing.AFTER);
            generator.setPrettyPrinter(
                    new DefaultPrettyPrinter(separators).withObjectIndenter(new DefaultIndenter("  ", "\n")));
            MAPPER.writeValue(new NullForNonFinite(generator), value);
            generator.writeRaw('\n');
        }
    }

    private static final class NullForNonFinite extends JsonGeneratorDelegate {
        NullForNonFinite(JsonGenerator generator) {
            super(generator, false);
        }

        @Override
        public void writeNumber(double value) throws IOException {
            if (Double.isFinite(value)) {
                super.writeNumber(value);
            } else {
                writeNull();
            }
        }

        @Override
        public void writeArray(double[] values, int offset, int length) throws IOException {
            writeStartArray(values, length);
            for (int i = 0; i < length; i++) {
                writeNumber(values[offset + i]);
            }
            writeEndArray();
        }
    }
}
