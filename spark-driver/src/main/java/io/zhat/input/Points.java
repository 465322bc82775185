package io.zhat.input;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.zhat.model.BadInputException;
import io.zhat.stan.source.Source;
import java.util.ArrayList;
import java.util.List;

/** Reads the file that {@code density --at} names. */
public final class Points {
    private Points() {}

    /** Returns the points, each of which must have {@code dimension} coordinates. */
    public static List<double[]> read(String file, byte[] bytes, int dimension) {
        JsonNode listed = parse(file, bytes).path("points");
        if (!listed.isArray()) {
            throw new BadInputException(file + " must look like {\"points\": [{\"unconstrained\": [0.1, 0.2]}]}");
        }
        List<double[]> points = new ArrayList<>();
        for (JsonNode entry : listed) {
            points.add(point(file + ", point " + (points.size() + 1), entry.path("unconstrained"), dimension));
        }
        return points;
    }

    private static double[] point(String place, JsonNode given, int dimension) {
        if (!given.isArray() && !given.isNumber()) {
            throw new BadInputException(place + " has no list \"unconstrained\"");
        }
        // R writes a list of one number as that number.
        double[] point = new double[given.isArray() ? given.size() : 1];
        if (point.length != dimension) {
            throw new BadInputException(
                    place + " has " + point.length + " coordinates, but the model has " + dimension);
        }
        for (int i = 0; i < dimension; i++) {
            JsonNode coordinate = given.isArray() ? given.get(i) : given;
            if (!coordinate.isNumber()) {
                throw new BadInputException(place + ", coordinate " + (i + 1) + " is " + coordinate + ", not a number");
            }
            point[i] = coordinate.doubleValue();
        }
        return point;
    }

    private static JsonNode parse(String file, byte[] bytes) {
        try {
            return JsonMapper.builder()
                    .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
                    .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                    .build()
                    .readTree(Source.decode(file, bytes).text());
        } catch (JsonProcessingException e) {
            String place = e.getLocation() == null
                    ? ""
                    : ":" + e.getLocation().getLineNr() + ":" + e.getLocation().getColumnNr();
            throw new BadInputException(file + place + ": not valid JSON: " + e.getOriginalMessage(), e);
        }
    }
}
