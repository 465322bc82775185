package io.zhat.report;

import com.fasterxml.jackson.databind.JsonNode;
import io.zhat.store.Json;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Puts the data, the style, the scripts and D3 into one file. */
final class Page {
    private static final String D3 = "/META-INF/resources/webjars/d3/7.9.0/";
    private static final List<String> SCRIPTS =
            List.of("dom.js", "chart.js", "table.js", "draws.js", "evidence.js", "page.js");
    private static final Pattern SLOT = Pattern.compile("\\{\\{(\\w+)}}");

    private Page() {}

    /** Users' text reaches the page only in the JSON, where no "<" is left to end the element that holds it. */
    static String render(JsonNode data) {
        Map<String, String> parts = Map.of(
                "style", resource("report.css"),
                "d3", "/*\n" + resource(D3 + "LICENSE") + "*/\n" + resource(D3 + "dist/d3.min.js"),
                "scripts", SCRIPTS.stream().map(Page::resource).collect(Collectors.joining("\n")),
                "data", json(data).replace("<", "\\u003c"));
        return SLOT.matcher(resource("report.html"))
                .replaceAll(slot -> Matcher.quoteReplacement(Objects.requireNonNull(parts.get(slot.group(1)))));
    }

    private static String json(JsonNode data) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try {
            Json.write(data, bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toString(StandardCharsets.UTF_8);
    }

    private static String resource(String name) {
        try (InputStream in = Objects.requireNonNull(Page.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
