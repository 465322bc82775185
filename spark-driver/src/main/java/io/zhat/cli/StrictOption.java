package io.zhat.cli;

import io.zhat.run.RunResult;
import picocli.CommandLine.Option;

/** Whether a result that is not reliable fails its command. */
final class StrictOption {
    @Option(names = "--strict", order = 81, description = "Exit with status 3 when the result is not reliable.")
    boolean given;

    int statusOf(RunResult result) {
        return given && !result.isReliable() ? ExitStatus.UNRELIABLE : ExitStatus.DONE;
    }
}
