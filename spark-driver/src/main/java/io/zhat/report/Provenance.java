package io.zhat.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.zhat.folder.RunFolder;
import io.zhat.folder.RunRecord;
import io.zhat.input.Inputs;
import io.zhat.stan.source.Source;
import io.zhat.store.Json;
import io.zhat.terminal.ShellWord;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** The page's part on where a result came from: the model's source, the versions and the command that repeats it. */
final class Provenance {
    private static final int SOURCE_CHARS = 200_000;
    private static final Set<String> REPLACED_FLAGS = Set.of("--out", "--seed");

    private Provenance() {}

    static ObjectNode of(RunFolder run) {
        RunRecord record = run.record();
        ObjectNode json = Json.object()
                .put("model", record.source().model())
                // As text, since a number in JavaScript has only 53 bits.
                .put("seed", Long.toString(record.specification().seed()))
                .put("version", record.version())
                .put("by_program", record.arguments().isEmpty())
                .put(
                        "command",
                        record.arguments().isEmpty()
                                ? Json.tree(record.specification().toJson()).toString()
                                : repeatingCommand(record));
        ArrayNode sources = json.putArray("sources");
        int room = SOURCE_CHARS;
        Inputs copies = run.inputs(record);
        for (String name : record.contents().inputs().keySet()) {
            if (room > 0
                    && (name.equals(record.source().model()) || name.matches(".*\\.stan(functions)?"))
                    && copies.has(name)) {
                String text = Source.decode(name, copies.read(name)).text();
                sources.addObject()
                        .put("name", name)
                        .put("text", text.substring(0, Math.min(room, text.length())))
                        .put("cut", text.length() > room);
                room -= text.length();
            }
        }
        return json;
    }

    /** Returns the command for a POSIX shell, with the seed and the flags that {@code resume} changed, and no folder. */
    static String repeatingCommand(RunRecord record) {
        Set<String> replaced = new HashSet<>(REPLACED_FLAGS);
        record.changes().stream().filter(word -> word.startsWith("--")).forEach(word -> replaced.add(flag(word)));
        List<String> words = new ArrayList<>(List.of(
                "zhat",
                record.specification().command().label(),
                "--seed",
                Long.toString(record.specification().seed())));
        words.addAll(record.changes());
        int insertAt = 2;
        for (Iterator<String> given = record.arguments().iterator(); given.hasNext(); ) {
            String word = given.next();
            if (!replaced.contains(flag(word)) && !word.equals("--overwrite") && !word.equals("--")) {
                words.add(insertAt++, word);
            } else if (replaced.contains(word) && given.hasNext()) {
                given.next();
            }
        }
        return words.stream().map(ShellWord::of).collect(Collectors.joining(" "));
    }

    private static String flag(String word) {
        return word.replaceFirst("(?s)=.*", "");
    }
}
