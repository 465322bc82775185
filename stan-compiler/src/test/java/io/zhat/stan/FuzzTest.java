package io.zhat.stan;

import static org.assertj.core.api.Assertions.assertThat;

import io.zhat.model.BadInputException;
import io.zhat.stan.check.FrontEnd;
import io.zhat.stan.data.DataSet;
import io.zhat.stan.source.Source;
import io.zhat.stan.source.Sources;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Damaged files give a result or a message with a place, and never another exception. */
class FuzzTest {
    private static final int TRIALS = Integer.getInteger("trials", 3000);
    private static final Pattern PIECE = Pattern.compile("\\w+|\\s+|.", Pattern.DOTALL);

    @Test
    void programs() {
        List<String> samples =
                List.of(Programs.resource("everything.stan"), new RandomProgram(1).text(), new RandomProgram(2).text());
        fuzz(
                samples,
                "(?s)f:\\d+:\\d+: .*\\^.*",
                bytes ->
                        FrontEnd.check(Sources.of("f", Source.decode("f", bytes).text())));
    }

    @Test
    void rDumps() {
        String sample =
                "N <- 2L\n\"y\" <- c(1.5, -Inf, a = NA)\n`m` = structure(c(1:4, 5e-1, 6), .Dim = 2:3); z <- integer(0) # end\nl <- list(\"a\\\"\", TRUE)";
        fuzz(List.of(sample), "(?s)f.R:\\d+:\\d+: .*\\^.*", bytes -> DataSet.ofFile("f.R", bytes));
    }

    @Test
    void json() {
        fuzz(
                List.of(
                        "{\"N\": 2, \"y\": [1.5, \"-inf\", NaN], \"m\": [[1, 2], [3, 4e0]], \"z\": [[], []], \"t\": [{\"1\": 1, \"2\": [{\"1\": [2, 3]}]}, {\"2\": [{\"1\": [4, 5]}], \"1\": 6}], \"o\": {\"a\": [null]}}"),
                "(?s)f.json:\\d+:\\d+: .*\\^.*",
                bytes -> DataSet.ofFile("f.json", bytes));
    }

    @Test
    void tables() {
        fuzz(
                List.of("Title\n\ny;\"x, z\";n\n1,5;\"a\nb\";1.000\n;;\n2;c;3\n", "sep=,\ny,x\n1.5,2\n3 4\t5,NA\n"),
                "(?s)f.csv.*",
                bytes -> DataSet.ofFile("f.csv", bytes));
    }

    private static void fuzz(List<String> samples, String messageForm, Consumer<byte[]> reader) {
        Random random = new Random(1);
        int accepted = 0;
        for (int trial = 0; trial < TRIALS; trial++) {
            byte[] bytes = damage(samples.get(trial % samples.size()), random);
            try {
                reader.accept(bytes);
                accepted++;
            } catch (BadInputException refusal) {
                assertThat(refusal.getMessage()).matches(messageForm);
            } catch (RuntimeException crash) {
                throw new AssertionError(new String(bytes, StandardCharsets.UTF_8), crash);
            }
        }
        assertThat(accepted).as("both outcomes occur").isStrictlyBetween(0, TRIALS);
    }

    private static byte[] damage(String sample, Random random) {
        List<String> pieces = new ArrayList<>(
                PIECE.matcher(sample).results().map(found -> found.group()).toList());
        for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
            int place = random.nextInt(pieces.size());
            String other = pieces.get(random.nextInt(pieces.size()));
            pieces.set(place, List.of("", other, other + pieces.get(place)).get(random.nextInt(3)));
        }
        byte[] bytes = String.join("", pieces).getBytes(StandardCharsets.UTF_8);
        switch (random.nextInt(12)) {
            case 0 -> random.nextBytes(bytes);
            case 1 -> bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
            case 2 -> bytes = Arrays.copyOf(bytes, random.nextInt(bytes.length));
            default -> {}
        }
        return bytes;
    }
}
