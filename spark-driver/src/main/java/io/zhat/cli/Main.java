package io.zhat.cli;

import io.zhat.folder.Version;
import io.zhat.run.Stopwatch;
import io.zhat.spark.SparkLaunch;
import io.zhat.spark.YarnDriver;
import io.zhat.terminal.Terminal;
import java.io.PrintWriter;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help;
import picocli.CommandLine.Option;

/** The entry point, for {@code scripts/zhat} and for {@code spark-submit}. */
@Command(
        name = "zhat",
        description = "Monte Carlo for Stan and Java models, on one core or a Spark cluster.",
        synopsisSubcommandLabel = "COMMAND",
        subcommands = {
            SampleCommand.class,
            EvidenceCommand.class,
            CompareCommand.class,
            SummaryCommand.class,
            LaplaceCommand.class,
            PathfinderCommand.class,
            PredictCommand.class,
            ResumeCommand.class,
            ReportCommand.class,
            ExportCommand.class,
            LooCommand.class,
            DensityCommand.class,
            CheckCommand.class,
            CompletionCommand.class,
        },
        footerHeading = "%nExample:%n",
        footer = {"  zhat sample model.stan --data data.json", "", "`zhat COMMAND --help` lists a command's flags."})
public final class Main implements Callable<Integer> {
    private static final int HELP_WIDTH = 100;

    private final Terminal terminal;
    private final Stopwatch stopwatch;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    @Option(
            names = {"-V", "--version"},
            description = "Show the versions of zhat, Spark and Java.")
    boolean version;

    private Main(Terminal terminal, Stopwatch stopwatch) {
        this.terminal = terminal;
        this.stopwatch = stopwatch;
    }

    /** Runs one command and ends the process with its status. */
    public static void main(String[] words) {
        Optional<YarnDriver> yarn = YarnDriver.start();
        Terminal terminal = Terminal.system();
        // Whatever a model or a library prints must not get into the result.
        System.setOut(System.err);
        Stopwatch sinceStart =
                Stopwatch.from(ManagementFactory.getRuntimeMXBean().getUptime() / 1e3);
        ShutdownDeadline deadline = new ShutdownDeadline();
        int status = new Main(terminal, sinceStart).parser().execute(words);
        deadline.cancel();
        yarn.ifPresent(driver -> driver.end(status));
        // YARN takes any call of exit for a failure.
        if (status != ExitStatus.DONE || System.getProperty("spark.submit.deployMode") == null) {
            System.exit(status);
        }
    }

    /** Runs one command in this process and returns its exit status. */
    public static int run(Terminal terminal, String... words) {
        return new Main(terminal, Stopwatch.start()).parser().execute(words);
    }

    CommandLine parser() {
        CommandLine parser = new CommandLine(this)
                .setExpandAtFiles(false)
                .registerConverter(int.class, CountConverter::toInt)
                .registerConverter(Integer.class, CountConverter::toInt)
                .registerConverter(long.class, CountConverter::toLong)
                .registerConverter(Long.class, CountConverter::toLong)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setUsageHelpWidth(HELP_WIDTH)
                .setUsageHelpLongOptionsMaxWidth(26)
                .setColorScheme(Help.defaultColorScheme(terminal.colour() ? Help.Ansi.ON : Help.Ansi.OFF))
                .setOut(new PrintWriter(terminal.out(), true, StandardCharsets.UTF_8))
                .setErr(new PrintWriter(terminal.err(), true, StandardCharsets.UTF_8))
                .setParameterExceptionHandler((mistake, words) -> {
                    terminal.error(Mistakes.explain(mistake));
                    return ExitStatus.BAD_INPUT;
                });
        for (CommandLine command : parser.getSubcommands().values()) {
            if (command.getCommand() instanceof FolderCommand run) {
                run.flags().forEach(flag -> flag.addTo(command.getCommandSpec()));
            }
            command.getCommandSpec()
                    .usageMessage()
                    .sortOptions(false)
                    .abbreviateSynopsis(true)
                    .parameterListHeading("%n")
                    .footerHeading("%nExample:%n");
        }
        return parser;
    }

    Terminal terminal() {
        return terminal;
    }

    /** Returns the time of the whole command. */
    Stopwatch stopwatch() {
        return stopwatch;
    }

    @Override
    public Integer call() {
        if (version) {
            terminal.out()
                    .println("zhat " + Version.release() + " (Spark " + SparkLaunch.version() + ", Java "
                            + Runtime.version() + ")");
            return ExitStatus.DONE;
        }
        parser().usage(terminal.err());
        return ExitStatus.BAD_INPUT;
    }
}
