import io.zhat.draws.DrawsLayout;
import io.zhat.model.Variable;
import io.zhat.parquet.DrawsWriter;
import io.zhat.store.Location;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.MessageTypeParser;

/** The processor time of storing a value, by zhat's writer and by Parquet's own. `scale parquet` runs it. */
public final class ParquetCosts {
    /** Takes a scratch folder and a number of values. */
    public static void main(String[] words) throws IOException {
        Path folder = Path.of(words[0]);
        for (int width : new int[] {10, 3000}) {
            int rows = Integer.parseInt(words[1]) / width;
            double[][] draws = new double[64][];
            for (int i = 0; i < draws.length; i++) {
                draws[i] = new SplittableRandom(i).doubles(width).toArray();
            }
            double ours = Double.POSITIVE_INFINITY;
            double theirs = Double.POSITIVE_INFINITY;
            for (int trial = 0; trial < 3; trial++) {
                long began = cpuNanos();
                writeByZhat(folder, draws, rows);
                ours = Math.min(ours, cpuNanos() - began);
                began = cpuNanos();
                writeByLibrary(folder, draws, rows);
                theirs = Math.min(theirs, cpuNanos() - began);
            }
            double values = (double) rows * width;
            System.out.printf(
                    Locale.ROOT,
                    "a vector of %d: zhat %.1f ns a value, ParquetWriter %.1f ns, which is %.1f times as long%n",
                    width, ours / values, theirs / values, theirs / ours);
        }
    }

    private static long cpuNanos() {
        return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    }

    private static void writeByZhat(Path folder, double[][] draws, int rows) {
        DrawsLayout layout = new DrawsLayout(List.of(), List.of(Variable.parameter("v", draws[0].length)));
        Location place = Location.local(folder);
        try (DrawsWriter writer = new DrawsWriter(place, layout, "draws")) {
            for (int row = 0; row < rows; row++) {
                writer.append(0, row, draws[0], draws[row % draws.length]);
            }
            place.child(writer.finish().get(0).name()).delete();
        }
    }

    /** At its quickest: straight into the record consumer, with no dictionary, compression or checksums. */
    private static void writeByLibrary(Path folder, double[][] draws, int rows) throws IOException {
        try (ParquetWriter<Integer> writer = new Builder(folder.resolve("library.parquet"), draws)
                .withWriteMode(ParquetFileWriter.Mode.OVERWRITE)
                .withDictionaryEncoding(false)
                .withPageWriteChecksumEnabled(false)
                .withRowGroupSize(32L << 20)
                .build()) {
            for (int row = 0; row < rows; row++) {
                writer.write(row);
            }
        }
    }

    private static final class Builder extends ParquetWriter.Builder<Integer, Builder> {
        private final double[][] draws;

        Builder(Path file, double[][] draws) {
            super(new LocalOutputFile(file));
            this.draws = draws;
        }

        @Override
        protected Builder self() {
            return this;
        }

        @Override
        protected WriteSupport<Integer> getWriteSupport(Configuration unused) {
            return new Rows(draws);
        }
    }

    private static final class Rows extends WriteSupport<Integer> {
        private static final String SCHEMA = "message draws { required int32 chain; required int32 draw;"
                + " required group v (LIST) { repeated group list { required double element; } } }";

        private final double[][] draws;
        private RecordConsumer out;

        Rows(double[][] draws) {
            this.draws = draws;
        }

        @Override
        public WriteContext init(Configuration unused) {
            return new WriteContext(MessageTypeParser.parseMessageType(SCHEMA), Map.of());
        }

        @Override
        public void prepareForWrite(RecordConsumer consumer) {
            out = consumer;
        }

        @Override
        public void write(Integer row) {
            out.startMessage();
            key("chain", 0, 1);
            key("draw", 1, row + 1);
            out.startField("v", 2);
            out.startGroup();
            out.startField("list", 0);
            for (double value : draws[row % draws.length]) {
                out.startGroup();
                out.startField("element", 0);
                out.addDouble(value);
                out.endField("element", 0);
                out.endGroup();
            }
            out.endField("list", 0);
            out.endGroup();
            out.endField("v", 2);
            out.endMessage();
        }

        private void key(String name, int index, int value) {
            out.startField(name, index);
            out.addInteger(value);
            out.endField(name, index);
        }
    }
}
