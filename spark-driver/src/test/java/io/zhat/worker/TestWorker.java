package io.zhat.worker;

import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * A worker for two parameters that are uniform on (-10, 10), with a standard normal likelihood. It misbehaves as its first
 * argument says where the first parameter is above 5, and leaves its process id in the folder that the second names.
 */
public final class TestWorker {
    public static final double LOG_Z = -2 * Math.log(20);

    private final String fault;
    private final Path ids;

    private TestWorker(String fault, Path ids) {
        this.fault = fault;
        this.ids = ids;
    }

    /** Returns the fields of the file that describes it. */
    public static Map<String, Object> description(String fault, Path ids) {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        String classes = Path.of("target/test-classes").toAbsolutePath().toString();
        return Map.of(
                "command",
                List.of(
                        java,
                        "-XX:TieredStopAtLevel=1",
                        "-XX:-UsePerfData",
                        "-cp",
                        classes,
                        TestWorker.class.getName(),
                        fault,
                        ids.toString()),
                "names",
                List.of("a", "b"));
    }

    public static void main(String[] arguments) throws IOException, InterruptedException {
        TestWorker worker = new TestWorker(arguments[0], Path.of(arguments[1]));
        worker.leave(ProcessHandle.current().pid());
        try (InputStream requests = new FileInputStream("/dev/fd/3");
                OutputStream replies = new FileOutputStream("/dev/fd/4")) {
            replies.write(buffer(4).putInt(1).array());
            for (ByteBuffer head = read(requests, 8); head.hasRemaining(); head = read(requests, 8)) {
                int kind = head.getInt();
                int count = head.getInt();
                replies.write(worker.reply(kind, count, read(requests, 16 * count)));
            }
        }
    }

    private void leave(long id) throws IOException {
        Files.writeString(Files.createDirectories(ids).resolve(Long.toString(id)), "");
    }

    @SuppressWarnings("ByteBufferBackingArray") // buffer() allocates it.
    private byte[] reply(int kind, int count, ByteBuffer cube) throws IOException, InterruptedException {
        if (fault.equals("small") && count > 1) {
            System.exit(9);
        }
        ByteBuffer reply = buffer(4 + 8 * count * (kind == 1 ? 2 : 1)).putInt(fault.equals("garble") ? 0 : count);
        for (int i = 0; i < count; i++) {
            double u = cube.getDouble();
            double a = 20 * u - 10;
            double b = 20 * cube.getDouble() - 10;
            if (kind == 1) {
                reply.putDouble(a).putDouble(b);
            } else if (a > 5 && fault.equals("error")) {
                byte[] message = "a is too large: ü".getBytes(StandardCharsets.UTF_8);
                return buffer(4 + message.length)
                        .putInt(-message.length)
                        .put(message)
                        .array();
            } else if (fault.equals("edge")) {
                reply.putDouble(-0.5 * b * b - 0.5 * Math.pow(Math.log(u) + 34, 2));
            } else {
                reply.putDouble(a > 5 && misbehave() ? Double.NaN : -0.5 * (a * a + b * b) - Math.log(2 * Math.PI));
            }
        }
        return reply.array();
    }

    /** Returns whether to answer NaN. */
    private boolean misbehave() throws IOException, InterruptedException {
        if (fault.equals("die")) {
            // The child holds the worker's standard error open.
            leave(new ProcessBuilder("sleep", "600").inheritIO().start().pid());
            System.out.println("my last words");
            System.exit(7);
        } else if (fault.equals("hang")) {
            Thread.sleep(600_000);
        }
        return fault.equals("nan");
    }

    private static ByteBuffer buffer(int length) {
        return ByteBuffer.allocate(length).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static ByteBuffer read(InputStream in, int length) throws IOException {
        byte[] bytes = new byte[length];
        return ByteBuffer.wrap(bytes, 0, in.readNBytes(bytes, 0, length)).order(ByteOrder.LITTLE_ENDIAN);
    }
}
