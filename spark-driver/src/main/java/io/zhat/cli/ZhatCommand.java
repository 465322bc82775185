package io.zhat.cli;

import io.zhat.diagnostics.Verdict;
import io.zhat.model.BadInputException;
import io.zhat.model.Warning;
import io.zhat.stan.data.Labels;
import io.zhat.store.Json;
import io.zhat.terminal.Terminal;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** What every command has: {@code --json}, {@code --help}, the terminal, and one way to report a failure. */
abstract class ZhatCommand implements Callable<Integer> {
    @Option(
            names = "--json",
            order = 90,
            description = "Print the result as JSON on standard output, and nothing else there.")
    boolean json;

    @Option(
            names = {"-h", "--help"},
            order = 99,
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    @Spec
    @SuppressWarnings("NullAway.Init")
    CommandSpec spec;

    /** Does the command and returns an {@link ExitStatus}. */
    abstract int execute();

    @Override
    public final Integer call() {
        try {
            return execute();
        } catch (RuntimeException | OutOfMemoryError e) {
            return ExitStatus.report(e, terminal());
        }
    }

    final Main main() {
        return (Main) spec.root().userObject();
    }

    final Terminal terminal() {
        return main().terminal();
    }

    /** Prints {@code result} if {@code --json} was given, and otherwise lets {@code forPeople} print. */
    final void print(Object result, Consumer<PrintStream> forPeople) {
        PrintStream out = terminal().out();
        if (json) {
            try {
                Json.write(result, out);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        } else {
            forPeople.accept(out);
        }
        out.flush();
    }

    /** Prints the warnings, and says so if they forbid using the result. */
    final void showVerdict(List<Warning> warnings) {
        showVerdict(warnings, Labels.NONE);
    }

    /** Does the same, and names elements by their labels. */
    final void showVerdict(List<Warning> warnings, Labels labels) {
        warnings.forEach(warning -> terminal().warn(labels.applyTo(warning.message())));
        if (!Verdict.isReliable(warnings)) {
            terminal().note(terminal().paint("1;31", "This result is not reliable."));
        }
    }

    /** Refuses a flag's value unless {@code holds}; {@code rule} ends the sentence "FLAG must be". */
    static void require(boolean holds, String flag, Object value, String rule) {
        if (!holds) {
            throw new BadInputException(flag + " must be " + rule + ", not " + value);
        }
    }
}
