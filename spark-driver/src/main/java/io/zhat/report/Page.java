package io.zhat.report;

import com.fasterxml.jackson.databind.JsonNode;
import io.zhat.store.Json;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Puts the data, the style, the scripts and D3 into one file. */
final class Page {
    private static final String D3 = "/META-INF/resources/webjars/d3/7.9.0/";
    private static final Map<String, List<String>> RESOURCES = Map.of(
            "style", List.of("report.css"),
            "d3_licence", List.of(D3 + "LICENSE"),
            "d3", List.of(D3 + "dist/d3.min.js"),
            "scripts", List.of("dom.js", "chart.js", "table.js", "draws.js", "checks.js", "evidence.js", "page.js"));

    private Page() {}

    /** Fills the template, in which text and the names of slots take turns. */
    static void write(JsonNode data, OutputStream out) throws IOException {
        String[] parts = new String(resource("report.html"), StandardCharsets.UTF_8).split("\\{\\{|}}", -1);
        for (int i = 0; i < parts.length; i++) {
            if (i % 2 == 0) {
                out.write(parts[i].getBytes(StandardCharsets.UTF_8));
            } else if (parts[i].equals("data")) {
                out.write(escaped(data));
            } else {
                for (String name : Objects.requireNonNull(RESOURCES.get(parts[i]))) {
                    out.write(resource(name));
                }
            }
        }
    }

    /** Users' text reaches the page only in the JSON, where no angle bracket is left to end the element around it. */
    private static byte[] escaped(JsonNode data) throws IOException {
        ByteArrayOutputStream json = new ByteArrayOutputStream();
        Json.write(data, json);
        return json.toString(StandardCharsets.UTF_8).replace("<", "\\u003c").getBytes(StandardCharsets.UTF_8);
    }

    private static byte[] resource(String name) throws IOException {
        try (InputStream in = Objects.requireNonNull(Page.class.getResourceAsStream(name), name)) {
            return in.readAllBytes();
        }
    }
}
