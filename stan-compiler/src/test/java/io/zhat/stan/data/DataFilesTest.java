package io.zhat.stan.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.zhat.model.BadInputException;
import io.zhat.stan.StanModel;
import io.zhat.stan.source.Sources;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DataFilesTest {
    private static final String COLUMNS = "int N; vector<lower=-5>[N] y; array[N] int k;";
    private static final String EXPECTED = "{\"N\":2,\"y\":[1.5,-2],\"k\":[1000,3]}";

    private final Map<String, byte[]> files = new HashMap<>();

    @ParameterizedTest
    @ValueSource(
            strings = {
                "y,k\n1.5,1000\n-2,3",
                "y,k\r\n1.5,1000\r\n-2,3\r\n\r\n",
                "y\tnote\tk\r1.5\ta, b\t1e3\r-2\t\t3.0\r",
                "y;k\n1,5;1000\n-2,0;3\n",
                "y;k\n1,5;1.000\n\u22122;3\n",
                "y,k\n\"1,5\",1000\n-2,3\n",
                "y,k\n1.5,\"1,000\"\n-2,3\n",
                "sep=|\ny|k\n1.5|1000\n-2|3\n",
                "Wood, by tree\nExported 2024\n\n Y , K ,site\n1.5,1000,caf\u00e9\n,,\n\n-2,3,\"a\nb\"\n",
                "Results;;\n;;\ny;k;\n1,5;1000;\n-2;3;\n",
                "\"\",\"y\",\"k\"\n\"1\",1.5,1000\n\"2\",-2,3\n",
                "\"y\" \"k\"\n\"1\" 1.5 1000\n\"2\" -2 3\n",
                "  y     k\n 1.5  1000\n  -2     3\n",
                "{\"N\": 2.0, \"y\": [1.5, -2], \"k\": [1000, 3], \"other\": {\"a\": [null, \"b\"]}}",
                "[{\"y\": 1.5, \"k\": 1000, \"site\": null}, {\"k\": 3, \"y\": -2}]",
                "{\"y\": 1.5, \"k\": 1000}\n{\"y\": -2, \"k\": 3}\n",
                "{\"y\": {\"0\": 1.5, \"7\": -2}, \"k\": {\"7\": 3, \"0\": 1000}}",
                "{\"y\": {\"1\": 1.5, \"2\": -2}, \"k\": {\"1\": 1000, \"2\": 3}}",
                "{\"10\": {\"y\": -2, \"k\": 3}, \"9\": {\"y\": 1.5, \"k\": 1000}}",
                "{\"columns\": [\"k\", \"y\"], \"index\": [0, 1], \"data\": [[1000, 1.5], [3, -2]]}",
                "{\"schema\": {\"fields\": []}, \"data\": [{\"y\": 1.5, \"k\": 1000}, {\"y\": -2, \"k\": 3}]}",
                "{\"y\": [1.5, -2], \"k\": [1000, 3]}",
                "# made by R\nN <- 2L\n\"y\" <-\nc(1.5, -2)\n`k` = c(a = 1e3, b = 3L); other <- list(NA, \"b\")"
            })
    void everyFormAndEncodingGivesTheSameData(String text) {
        for (String encoding : List.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "windows-1252")) {
            Charset charset = Charset.forName(encoding);
            for (String mark : List.of("", "\ufeff")) {
                if (charset.newEncoder().canEncode(mark + text)) {
                    files.put("f", (mark + text).getBytes(charset));
                    assertThat(read(COLUMNS, "f")).as(encoding).isEqualTo(EXPECTED);
                }
            }
        }
    }

    @Test
    void jsonHasNonFiniteNumbersEmptyContainersAndBareSingletons() {
        put(
                "f.json",
                "{\"a\": [NaN, Infinity, -Inf, \"+inf\", \"-Infinity\"], \"e\": [], \"one\": 4, \"m\": [[1, 2, 3], [4, 5, 6]]}");
        assertThat(read(
                        "vector[5] a; matrix[0, 3] e; array[0] int absent; array[1] int one; matrix[2, 3] m;",
                        "f.json"))
                .isEqualTo(
                        "{\"a\":[NaN,Infinity,-Infinity,Infinity,-Infinity],\"e\":[],\"one\":4,\"m\":[[1,2,3],[4,5,6]]}");
    }

    @Test
    void rArraysGoByColumns() {
        put(
                "f.R",
                "a <- structure(1:12, .Dim = c(2L, 3L, 2L))\nm <- structure(c(4:1), dim = c(2, 2))\nz <- integer(0)\nr <- -1:1");
        assertThat(read("array[2] matrix[3, 2] a; matrix[2, 2] m; array[0] int z; vector[3] r;", "f.R"))
                .isEqualTo(
                        "{\"a\":[[[1,7],[3,9],[5,11]],[[2,8],[4,10],[6,12]]],\"m\":[[4,2],[3,1]],\"z\":[],\"r\":[-1,0,1]}");
    }

    @Test
    void argumentsAreMergedAndAValueTakesThePlaceOfAFiles() {
        put("s3a://bucket:9/t.csv", "a,b,y\n1,2,3\n4,5,6\n");
        put("f.json", "{\"scale\": 1}");
        assertThat(read(
                        "int N; int K; matrix[N, K] X; vector[N] y; vector[N] w; real scale; vector[2] v;",
                        "s3a://bucket:9/t.csv",
                        "X=s3a://bucket:9/t.csv:B, a",
                        "w=s3a://bucket:9/t.csv:a",
                        "f.json",
                        "scale=2.5",
                        "v=[7,8]"))
                .isEqualTo("{\"N\":2,\"K\":2,\"X\":[[2,1],[5,4]],\"y\":[3,6],\"w\":[1,4],\"scale\":2.5,\"v\":[7,8]}");
    }

    @Test
    void thePartsOfAFolderAreJoinedInOrder() throws IOException {
        ByteArrayOutputStream zipped = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(zipped)) {
            out.write("y,k\n-2,3\n".getBytes(StandardCharsets.UTF_8));
        }
        files.put("year=2024/part-10.csv.gz", zipped.toByteArray());
        put("year=2024/part-2.csv", "y,k\n1.5,1000\n");
        put("year=2024/part-3.csv", "");
        put("year=2024/.part-2.csv.crc", "crc");
        put("year=2024/_SUCCESS", "");
        assertThat(read(COLUMNS, "year=2024")).isEqualTo(EXPECTED);
    }

    @Test
    void aSingleColumnMayHaveDecimalCommas() {
        put("f.csv", "Weights\ny\n1,5\n2,25\n");
        assertThat(read("int N; vector[N] y;", "f.csv")).isEqualTo("{\"N\":2,\"y\":[1.5,2.25]}");
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", quoteCharacter = '`', textBlock = """
            y,k/1,2/,3 => in f, y in row 2 (line 3) is missing
            y,k/1,2/NA,3 => in f, y in row 2 (line 3) is missing (NA)
            y,k/1,2/3 => in f, k in row 2 (line 3) is missing
            y,k/1,2/12kg,3 => y in row 2 (line 3) is "12kg", which is not a number
            y,k/1,2/3,4.5 => in f, k[2] is 4.5, but must be an integer
            y,k/1,2/-7,4 => in f, y[2] is -7, but must be at least -5
            y,k/1,5,2/3,5,4 => line 2: this row has 3 cells, but the header on line 1 has 2
            y;k/1.500;2/3;4 => "1.500", whose mark may be a decimal one or may group thousands
            y;k/1.5;2/3,5;4 => "3,5", but other rows have the other decimal mark
            y,y,k/1,2,3 => y could be any of the columns "y", "y"
            yy,k/1,2 => y is missing from f; the columns are "yy", "k"
            a,b/1,2 => y is missing from f
            y,k/ => f has no rows; if that is meant, add --data N=0
            1,2/3,4 => f has no header row
            id,y,k/a,1,2/Total,1,2 => line 3: the last row, "Total", looks like a summary
            y,k,note/1,2,"a/3,4,b/5,6,c => line 2: a quote opens here and is never closed
            y/1//2 => line 3: in a file with one column an empty row may be a missing value
            {"N": 3, "y": [1, 2], "k": [1, 2]} => in f, y has 2 values, but by its declaration it has 3 values (N is 3)
            {"N": 2, "y": [1, null], "k": [1, 2]} => in f, y[2] is missing (null)
            {"N": 2, "y": [[1], [2, 3]], "k": [1, 2]} => y[2] has 2 items, but those before it have 1
            {"N": 2, "y": [1, [2]], "k": [1, 2]} => y[2] is nested more deeply
            {"N": 3000000000} => N is 3000000000, but must be an integer of at most 2147483647
            {"n": 2} => N is missing from f; did you mean n?
            {"N": 2, "N": 3} => N is given, and again with other values
            {"N": 2,/ "y": [1, 2} => f:2:12: this is not valid JSON
            [{"y": 1, "k": 2}, {"k": 3}] => in f, y in row 2 is missing
            [{"y": 1, "k": 2}, {"y": NaN, "k": 3}] => y in row 2 is missing (NaN)
            {"y": {"1": 1, "0": 2}, "k": {"1": 1, "0": 2}} => y has rows that are not in the order of their numbers
            [{"y": 1, "y": 5, "k": 2}] => y in row 1 is given twice
            {"columns": ["y", "k"], "data": [[1, 2], [3]]} => row 2 of "data" is not a list with a cell for each
            y,k/a,1/b,2 => y in row 1 (line 2) is "a", which is not a number
            y,k/1,a/2,7 => cannot mix text and numbers, and there is a number in row 2
            y,k/1,7/2,a => k in row 2 (line 3) is "a", which is not a number
            y,k/1,a/2,caf\u00c3\u00a9 => whose accents are garbled
            y,k/1,a/2,NA => k in row 2 (line 3) is missing (NA)
            y,k/1,12 kg/2,3 kg => k in row 1 (line 2) is "12 kg", which is not a number
            y,k/1,$12/2,$3 => "$12", which is not a number
            y,k/1,#REF!/2,#REF! => "#REF!", which is not a number
            N <- 2/y <- c(1, NA) => y's value number 2 is missing (NA)
            N <- 2/y <- c(1, 2 => f:2:12: expected ',' or ')', but the file ends
            N <- 2/y <- 1:2000000000 => more than the limit
            N <- 2/y <- system("ls") => y is made by "system"
            """)
    void aFaultIsRefusedWithItsPlace(String text, String message) {
        put("f", text.replace('/', '\n'));
        assertThatThrownBy(() -> read(COLUMNS, "f"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void faultsInTheArgumentsAreNamed() {
        put("a.csv", "y,k\n1,2\n");
        put("b.csv", "y\n5\n");
        assertThatThrownBy(() -> read(COLUMNS, "a.csv", "b.csv"))
                .hasMessageContaining("in a.csv, y is given, and again with other values in b.csv");
        assertThatThrownBy(() -> read(COLUMNS, "a.csv", "N=2"))
                .hasMessageContaining("y has 1 value, but by its declaration it has 2 values");
        assertThatThrownBy(() -> read(COLUMNS, "a.csv", "n=1")).hasMessageContaining("did you mean N?");
        assertThatThrownBy(() -> read(COLUMNS, "N=two")).hasMessageContaining("gives neither a number");
        assertThatThrownBy(() -> read(COLUMNS, "y=a.csv:z")).hasMessageContaining("a.csv has no column \"z\"");
        assertThatThrownBy(() -> read(COLUMNS, "c.csv")).hasMessageContaining("there is no data at c.csv");
        assertThatThrownBy(() -> read(COLUMNS)).hasMessageContaining("no --data is given");
    }

    @Test
    void aFileThatFillsNothingIsRefused() {
        put("a.csv", "y,k\n1,2\n");
        put("b.csv", "kk,site\n5,Ely\n");
        put("b.json", "{\"z\": 1}");
        put("empty.json", "{}");
        assertThatThrownBy(() -> read(COLUMNS, "a.csv", "b.csv"))
                .hasMessage(
                        "b.csv fills none of the model's data, which are N, y, k. Its columns are \"kk\", \"site\"; did you mean k?");
        assertThatThrownBy(() -> read(COLUMNS, "a.csv", "b.json")).hasMessageContaining("Its variables are \"z\"");
        assertThat(read(COLUMNS, "a.csv", "empty.json", "b.csv", "k=b.csv:kk"))
                .isEqualTo("{\"N\":1,\"y\":[1],\"k\":[5]}");
    }

    @Test
    void initialValuesComeWithTheLastIndexFastest() {
        assertThat(DataLoader.initialValues(
                                "init.R", "m <- structure(1:4, .Dim = c(2, 2))".getBytes(StandardCharsets.UTF_8))
                        .get("m"))
                .containsExactly(1, 3, 2, 4);
    }

    private void put(String name, String text) {
        files.put(name, text.getBytes(StandardCharsets.UTF_8));
    }

    private String read(String declarations, String... arguments) {
        DataSet data = DataLoader.load(List.of(arguments), new DataLoader.Storage() {
            @Override
            public List<String> files(String location) {
                return files.keySet().stream()
                        .filter(file -> file.equals(location) || file.startsWith(location + "/"))
                        .toList();
            }

            @Override
            public byte[] read(String file) {
                return Objects.requireNonNull(files.get(file));
            }

            @Override
            public Table readParquet(String location) throws IOException {
                throw new IOException("no Parquet here");
            }
        });
        return StanModel.of(Sources.of("model.stan", "data {" + declarations + "}"), data, 1)
                .dataJson()
                .replaceAll("\\s", "");
    }
}
