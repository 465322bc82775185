package io.zhat.stan.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.zhat.model.BadInputException;
import io.zhat.stan.StanModel;
import io.zhat.stan.source.Sources;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WorkbookReaderTest {
    private static final String COLUMNS = "int N; vector[N] y; array[N] int k;";
    private static final String NAMESPACE = "http://schemas.openxmlformats.org/";
    private static final String RELATIONS = NAMESPACE + "officeDocument/2006/relationships";
    private static final String TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.";

    /** Rows end in a slash and cells in a bar. A cell is a number, text, a formula =1.5, a date @45000, or #N!. */
    private static byte[] workbook(String... sheets) throws IOException {
        Map<String, String> parts = new LinkedHashMap<>();
        StringBuilder list = new StringBuilder();
        StringBuilder relations = new StringBuilder();
        for (int i = 1; i <= sheets.length; i++) {
            list.append("<sheet name='S%d' sheetId='%1$d' r:id='r%1$d'/>".formatted(i));
            relations.append("<Relationship Id='r%d' Type='%s/worksheet' Target='worksheets/sheet%1$d.xml'/>"
                    .formatted(i, RELATIONS));
            parts.put(
                    "xl/worksheets/sheet" + i + ".xml",
                    "<worksheet><sheetData>" + rows(sheets[i - 1]) + "</sheetData></worksheet>");
        }
        parts.put(
                "[Content_Types].xml",
                "<Types><Override PartName='/xl/workbook.xml' ContentType='%ssheet.main+xml'/><Override PartName='/xl/styles.xml' ContentType='%1$sstyles+xml'/></Types>"
                        .formatted(TYPE));
        parts.put("xl/workbook.xml", "<workbook xmlns:r='" + RELATIONS + "'><sheets>" + list + "</sheets></workbook>");
        parts.put("xl/_rels/workbook.xml.rels", "<Relationships>" + relations + "</Relationships>");
        parts.put("xl/styles.xml", "<styleSheet><cellXfs><xf numFmtId='0'/><xf numFmtId='14'/></cellXfs></styleSheet>");
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            for (Map.Entry<String, String> part : parts.entrySet()) {
                zip.putNextEntry(new ZipEntry(part.getKey()));
                zip.write(part.getValue().getBytes(StandardCharsets.UTF_8));
            }
        }
        return bytes.toByteArray();
    }

    private static String rows(String sheet) {
        StringBuilder xml = new StringBuilder();
        int line = 0;
        for (String row : sheet.split("/", -1)) {
            xml.append("<row r='").append(++line).append("'>");
            char column = 'A';
            for (String cell : row.split("\\|", -1)) {
                xml.append(cell.isEmpty() ? "" : "<c r='" + column + line + "' " + content(cell) + "</c>");
                column++;
            }
            xml.append("</row>");
        }
        return xml.toString();
    }

    private static String content(String cell) {
        return switch (cell.charAt(0)) {
            case '=' -> "><f>A1</f><v>" + cell.substring(1) + "</v>";
            case '@' -> "s='1'><v>" + cell.substring(1) + "</v>";
            case '#' -> "t='e'><v>" + cell + "</v>";
            default ->
                cell.matches("[-\\d.E]+") ? "><v>" + cell + "</v>" : "t='inlineStr'><is><t>" + cell + "</t></is>";
        };
    }

    private static String read(DataSet data) {
        return StanModel.of(Sources.of("model.stan", "data {" + COLUMNS + "}"), data, 1)
                .dataJson()
                .replaceAll("[\\s\"]", "");
    }

    private static String read(String... sheets) throws IOException {
        return read(DataSet.ofFile("b.xlsx", workbook(sheets)));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "y|k/1.234|1000/-2|3",
                "Wood, by tree//|Y|day|k/|=1.234|@45000|1E3||a note//|-2|#REF!|3",
                "y|k|price/1.234|1000|1,5/-2|3|2,5"
            })
    void aSheetIsReadAsATable(String sheet) throws IOException {
        assertThat(read(sheet)).isEqualTo("{N:2,y:[1.234,-2],k:[1000,3]}");
    }

    @Test
    void columnsAreFoundOnAnySheetUnlessSeveralHaveThem() throws IOException {
        assertThat(read("Read me", "what|z/a|1/Total|1", "y|k/1|b/2|a")).isEqualTo("{N:2,y:[1,2],k:[2,1]}");
        byte[] years = workbook("y|k/1|2", "y|k/3|4");
        assertThatThrownBy(() -> read(DataSet.ofFile("b.xlsx", years)))
                .hasMessageContaining("y is in several sheets; choose one, as in --data b.xlsx#S1");
        assertThat(read(DataSet.of(WorkbookReader.read("b.xlsx", years, "s2")))).isEqualTo("{N:1,y:[3],k:[4]}");
        assertThatThrownBy(() -> WorkbookReader.read("b.xlsx", years, "S3"))
                .hasMessageContaining("it has \"S1\", \"S2\"");
    }

    @Test
    void datesErrorsGapsAndTotalsAreNoNumbers() {
        assertThatThrownBy(() -> read("y|k/@45000|1")).hasMessageContaining("y in row 1 (line 2) is \"2023-03-15\"");
        assertThatThrownBy(() -> read("y|k/1|1//#NUM!|1")).hasMessageContaining("y in row 2 (line 4) is missing");
        assertThatThrownBy(() -> read("y|k/1|1/|1")).hasMessageContaining("y in row 2 (line 3) is missing");
        assertThatThrownBy(() -> read("id|y|k/a|1|1/Total|1|1")).hasMessageContaining("looks like a summary");
    }

    @Test
    void aDamagedWorkbookIsRefused() throws IOException {
        byte[] whole = workbook("y|k/1|2");
        assertThatThrownBy(() -> DataSet.ofFile("b.xlsx", Arrays.copyOf(whole, whole.length / 2)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("not a whole .xlsx workbook");
    }
}
