package io.zhat.input;

import io.zhat.model.BadInputException;
import io.zhat.stan.data.ColumnBuilder;
import io.zhat.stan.data.Table;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.example.DummyRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.DelegatingSeekableInputStream;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.SeekableInputStream;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.StringLogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;

/** Reads Parquet parts as one table. It uses Spark's Parquet library but not Spark SQL, which takes seconds to start. */
final class ParquetTable {
    /** A folder such as {@code year=2024}, which Spark makes for a column that it partitions by. */
    static final Pattern PARTITION = Pattern.compile("(?<=/)([^/=]+)=([^/]*)(?=/)");

    /** Spark comes without the libraries of these. */
    private static final Set<CompressionCodecName> ABSENT_CODECS =
            Set.of(CompressionCodecName.BROTLI, CompressionCodecName.LZO);

    private final String origin;
    private final Map<String, ColumnBuilder> columns = new LinkedHashMap<>();
    private final Set<String> inPart = new HashSet<>();

    ParquetTable(String origin) {
        this.origin = origin;
    }

    /** Appends the rows of a file, which is {@code origin} itself or lies under it. */
    void add(String file, byte[] bytes) {
        Set<String> before = Set.copyOf(columns.keySet());
        inPart.clear();
        try (ParquetFileReader reader = ParquetFileReader.open(new InMemory(bytes))) {
            requireCodecs(file, reader);
            readColumns(reader);
            Matcher partition = PARTITION.matcher("/" + file.substring(origin.length()));
            while (partition.find()) {
                ColumnBuilder column = column(partition.group(1));
                for (long row = reader.getRecordCount(); row > 0; row--) {
                    column.addText(partition.group(2));
                }
            }
        } catch (BadInputException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            throw new BadInputException(file + " is not a whole Parquet file: " + e.getMessage(), e);
        }
        if (!before.isEmpty() && !before.equals(inPart)) {
            throw new BadInputException(file + " has other columns than the parts before it in " + origin);
        }
    }

    private static void requireCodecs(String file, ParquetFileReader reader) {
        reader.getRowGroups().stream()
                .flatMap(group -> group.getColumns().stream())
                .map(ColumnChunkMetaData::getCodec)
                .filter(ABSENT_CODECS::contains)
                .findFirst()
                .ifPresent(codec -> {
                    throw new BadInputException(file + " is compressed with " + codec
                            + ", which zhat cannot unpack; write it with snappy, zstd or gzip");
                });
    }

    Table finish() {
        return new Table(
                origin, columns.values().stream().map(ColumnBuilder::finish).toList());
    }

    private ColumnBuilder column(String name) {
        inPart.add(name);
        return columns.computeIfAbsent(name, header -> new ColumnBuilder(origin, header));
    }

    private void readColumns(ParquetFileReader reader) throws IOException {
        MessageType schema = reader.getFileMetaData().getSchema();
        schema.getFields().forEach(field -> column(field.getName()));
        for (PageReadStore pages; (pages = reader.readNextRowGroup()) != null; ) {
            ColumnReadStoreImpl store = new ColumnReadStoreImpl(
                    pages,
                    new DummyRecordConverter(schema).getRootConverter(),
                    schema,
                    reader.getFileMetaData().getCreatedBy());
            for (ColumnDescriptor descriptor : schema.getColumns()) {
                ColumnBuilder column = column(descriptor.getPath()[0]);
                if (descriptor.getPath().length > 1 || descriptor.getMaxRepetitionLevel() > 0) {
                    column.spoil("a list or a record, not a number");
                    continue;
                }
                ColumnReader cells = store.getColumnReader(descriptor);
                for (long row = 0; row < pages.getRowCount() && !column.isSpoilt(); row++) {
                    if (cells.getCurrentDefinitionLevel() < descriptor.getMaxDefinitionLevel()) {
                        column.addText(null);
                    } else {
                        addCell(cells, descriptor.getPrimitiveType(), column);
                    }
                    cells.consume();
                }
            }
        }
    }

    private static void addCell(ColumnReader cell, PrimitiveType type, ColumnBuilder column) {
        LogicalTypeAnnotation meaning = type.getLogicalTypeAnnotation();
        if (meaning instanceof DecimalLogicalTypeAnnotation decimal) {
            BigInteger digits = switch (type.getPrimitiveTypeName()) {
                case INT32 -> BigInteger.valueOf(cell.getInteger());
                case INT64 -> BigInteger.valueOf(cell.getLong());
                default -> new BigInteger(cell.getBinary().getBytes());
            };
            column.add(new BigDecimal(digits, decimal.getScale()).doubleValue());
        } else if (meaning instanceof StringLogicalTypeAnnotation
                || meaning instanceof LogicalTypeAnnotation.EnumLogicalTypeAnnotation) {
            column.addText(cell.getBinary().toStringUsingUTF8());
        } else if (meaning == null || meaning instanceof IntLogicalTypeAnnotation) {
            boolean unsigned = meaning instanceof IntLogicalTypeAnnotation integer && !integer.isSigned();
            switch (type.getPrimitiveTypeName()) {
                case DOUBLE -> column.add(cell.getDouble());
                case FLOAT -> column.add(cell.getFloat());
                case BOOLEAN -> column.add(cell.getBoolean() ? 1 : 0);
                case INT32 -> column.add(cell.getInteger() + (unsigned && cell.getInteger() < 0 ? 0x1p32 : 0));
                case INT64 -> column.add((double) cell.getLong() + (unsigned && cell.getLong() < 0 ? 0x1p64 : 0));
                default -> column.spoil("binary data, not a number");
            }
        } else {
            column.spoil("of type " + meaning + ", not a number");
        }
    }

    private static final class InMemory implements InputFile {
        private final byte[] bytes;

        InMemory(byte[] bytes) {
            this.bytes = bytes;
        }

        @Override
        public long getLength() {
            return bytes.length;
        }

        @Override
        public SeekableInputStream newStream() {
            ByteArrayInputStream in = new ByteArrayInputStream(bytes);
            return new DelegatingSeekableInputStream(in) {
                @Override
                public long getPos() {
                    return (long) bytes.length - in.available();
                }

                @Override
                public void seek(long position) throws IOException {
                    in.reset();
                    in.skipNBytes(position);
                }
            };
        }

        @Override
        public String toString() {
            return "it";
        }
    }
}
