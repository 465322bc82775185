package io.zhat.stan.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PlainTableTest {
    private static byte[] bytes(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "x;y\n1,5;2\n",
                "Sales\nx,y\n1,2\n3,4\n",
                "x,y\n\"1,234.5\",2\n",
                "x,note\n1,\"two\nlines\"\n",
                "{\n\"x\": [1,\n2]}\n"
            })
    void whatNeedsTheWholeFileIsNotPlain(String text) {
        assertThat(PlainTable.of("t", bytes(text))).isEmpty();
    }

    @Test
    void aPlainFileShowsItsColumnsOfTextAndItsSummary() {
        byte[] head = bytes("\ufefftown,y,gap\r\nAlder,1e3,NA\r\n");
        PlainTable table = PlainTable.of("t.csv", head).orElseThrow();
        assertThat(table.headers()).containsExactly("town", "y", "gap");
        assertThat(table.textColumns(head)).containsExactly(0);
        assertThat(table.endsInSummary(head)).isFalse();
        assertThat(table.endsInSummary(bytes("er,1\nTotal,7\n,,\n"))).isTrue();
    }

    @ParameterizedTest
    @CsvSource({"-1.5e2, -150", "TRUE, 1", "5., 5", "-inf, -Infinity", "1d, NaN", "0x1p3, NaN", "1 2, NaN", "NA, NaN"})
    void aCellIsANumberOnlyAsDataFilesSpellOne(String cell, double number) {
        assertThat(Double.valueOf(PlainTable.number(cell))).isEqualTo(Double.valueOf(number));
    }
}
