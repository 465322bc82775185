package io.zhat.cli;

import io.zhat.report.Report;
import io.zhat.run.RunFolder;
import io.zhat.run.Version;
import io.zhat.store.Json;
import io.zhat.store.Location;
import io.zhat.summary.Workers;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "report",
        description = "Write RUN/report.html: the verdict, the summary and plots, in one file that opens offline.",
        footer = "  zhat report RUN")
final class ReportCommand extends StoredRunCommand {
    @Parameters(paramLabel = "RUN", description = "A finished run's folder.")
    String folder = "";

    @Override
    int execute(Workers workers) {
        RunFolder run = open(folder);
        Location file = Report.write(run, run.result(), workers);
        print(
                Json.object()
                        .put("format", Version.FORMAT)
                        .put("command", "report")
                        .put("report", file.toString()),
                out -> out.println(file));
        return ExitStatus.DONE;
    }
}
