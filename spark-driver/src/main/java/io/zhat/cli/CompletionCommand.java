package io.zhat.cli;

import java.util.Map;
import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(
        name = "completion",
        description = "Print a script that completes commands and flags in bash and zsh.",
        footer = "  source <(zhat completion)")
final class CompletionCommand extends ZhatCommand {
    @Override
    int execute() {
        String script = AutoComplete.bash("zhat", spec.root().commandLine());
        print(Map.of("script", script), out -> out.print(script));
        return ExitStatus.DONE;
    }
}
