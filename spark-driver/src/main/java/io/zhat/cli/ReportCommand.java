package io.zhat.cli;

import io.zhat.folder.ResultJson;
import io.zhat.folder.StoredRun;
import io.zhat.report.Report;
import io.zhat.store.Location;
import io.zhat.task.Runner;
import java.util.function.Supplier;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "report",
        description = "Write RUN/report.html: the verdict, the summary and plots, in one file that opens offline.",
        footer = "  zhat report RUN")
final class ReportCommand extends StoredRunCommand {
    @Parameters(paramLabel = "RUN", description = "A run's folder. Of an unfinished run, the committed draws are used.")
    String folder = "";

    @Override
    int execute(Supplier<Runner> runner) {
        StoredRun run = StoredRun.soFar(open(folder));
        Location file = Report.write(run, runner.get());
        run.unfinished().ifPresent(terminal()::note);
        print(ResultJson.bare("report").put("report", file.toString()), out -> out.println(file));
        return ExitStatus.DONE;
    }
}
