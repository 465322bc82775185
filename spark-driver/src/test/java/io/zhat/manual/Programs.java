package io.zhat.manual;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.zhat.cli.Zhat;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;

/** Compiles and runs the programs of the manual and the examples. */
final class Programs {
    private Programs() {}

    /** Runs a Java source file in this process, with its classes in {@code scratch}, and returns what it printed. */
    static String runJava(Path source, Path scratch, String... arguments)
            throws IOException, ReflectiveOperationException {
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        int status = ToolProvider.getSystemJavaCompiler()
                .run(null, printed, printed, "-proc:none", "-d", scratch.toString(), source.toString());
        assertThat(status).as(printed.toString(StandardCharsets.UTF_8)).isZero();
        PrintStream out = System.out;
        Locale locale = Locale.getDefault();
        ClassLoader loader = Thread.currentThread().getContextClassLoader();
        try (URLClassLoader own = new URLClassLoader(new URL[] {scratch.toUri().toURL()}, loader)) {
            System.setOut(new PrintStream(printed, true, StandardCharsets.UTF_8));
            Locale.setDefault(Locale.ROOT);
            Thread.currentThread().setContextClassLoader(own);
            own.loadClass(source.getFileName().toString().replace(".java", ""))
                    .getMethod("main", String[].class)
                    .invoke(null, (Object) arguments);
        } finally {
            System.setOut(out);
            Locale.setDefault(locale);
            Thread.currentThread().setContextClassLoader(loader);
        }
        return printed.toString(StandardCharsets.UTF_8);
    }

    /** Runs a process in {@code folder}, and returns all that it printed once it is seen to have succeeded. */
    static String run(Path folder, Object... words) throws IOException, InterruptedException {
        ProcessBuilder builder = new ProcessBuilder(Zhat.flatten(words))
                .directory(folder.toFile())
                .redirectErrorStream(true);
        builder.environment().put("SPARK_LOCAL_IP", "127.0.0.1");
        Process process = builder.start();
        try {
            process.getOutputStream().close();
            String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            assertThat(process.waitFor()).as(output).isZero();
            return output;
        } finally {
            process.destroy();
        }
    }

    /** Returns the number that follows the first {@code label} in some output. */
    static double numberAfter(String label, String output) {
        Matcher number =
                Pattern.compile(Pattern.quote(label) + " *(-?[\\d.]*\\d)").matcher(output);
        assertThat(number.find()).as("%s in %s", label, output).isTrue();
        return Double.parseDouble(number.group(1));
    }

    /** Asserts that the estimate after {@code label} is within four standard errors of {@code exact}, and returns its error. */
    static double assertCovers(String label, String output, double exact) {
        double error = numberAfter("+/-", output.substring(Math.max(0, output.indexOf(label))));
        assertThat(numberAfter(label, output)).isCloseTo(exact, within(4 * error));
        return error;
    }
}
