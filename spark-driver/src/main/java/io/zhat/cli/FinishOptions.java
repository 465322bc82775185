package io.zhat.cli;

import picocli.CommandLine.Option;

/** What happens once a run has its result. */
final class FinishOptions {
    @Option(names = "--no-report", order = 80, description = "Do not write RUN/report.html.")
    boolean noReport;

    @Option(names = "--strict", order = 81, description = "Exit with status 3 when the result is not reliable.")
    boolean strict;
}
