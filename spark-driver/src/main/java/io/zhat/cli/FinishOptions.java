package io.zhat.cli;

import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What happens once a run has its result. */
final class FinishOptions {
    @Option(names = "--no-report", order = 80, description = "Do not write RUN/report.html.")
    boolean noReport;

    @Mixin
    StrictOption strict = new StrictOption();
}
