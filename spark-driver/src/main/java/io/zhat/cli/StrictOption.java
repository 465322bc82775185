package io.zhat.cli;

import io.zhat.diagnostics.Verdict;
import io.zhat.model.Warning;
import java.util.List;
import picocli.CommandLine.Option;

/** Whether a result that is not reliable fails its command. */
final class StrictOption {
    @Option(names = "--strict", order = 81, description = "Exit with status 3 when the result is not reliable.")
    boolean given;

    int statusOf(List<Warning> warnings) {
        return given && !Verdict.isReliable(warnings) ? ExitStatus.UNRELIABLE : ExitStatus.DONE;
    }
}
