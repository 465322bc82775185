package io.zhat.cli;

import io.zhat.model.Spelling;
import java.util.Map;
import java.util.Set;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Words a mistake on the command line, with the nearest right word. */
final class Mistakes {
    /** What CmdStan, cmdstanr and rstan call our flags. */
    private static final Map<String, String> ELSEWHERE = Map.of(
            "--num-samples", "--draws",
            "--iter-sampling", "--draws",
            "--iter", "--draws",
            "--samples", "--draws",
            "--num-warmup", "--warmup",
            "--iter-warmup", "--warmup",
            "--num-chains", "--chains",
            "--max-treedepth", "--max-depth",
            "--output", "--out",
            "--cores", "--master");

    private Mistakes() {}

    static String explain(ParameterException mistake) {
        CommandSpec command = mistake.getCommandLine().getCommandSpec();
        String help = "\n`" + command.qualifiedName() + " --help` says more.";
        if (!(mistake instanceof UnmatchedArgumentException unmatched)
                || unmatched.getUnmatched().isEmpty()) {
            return mistake.getMessage() + help;
        }
        String word = unmatched.getUnmatched().get(0).replaceFirst("=.*", "");
        if (command.parent() == null && !word.startsWith("-")) {
            return "there is no command " + word
                    + Spelling.suggest(word, command.subcommands().keySet()) + help;
        }
        Set<String> flags = command.optionsMap().keySet();
        String asFlag = "--" + word.replaceFirst("^-+", "").replace('_', '-');
        String known = ELSEWHERE.getOrDefault(asFlag, asFlag);
        String problem = word.startsWith("-") ? " has no flag " : " did not expect ";
        String suggestion = flags.contains(known) ? "; did you mean " + known + "?" : Spelling.suggest(asFlag, flags);
        return command.qualifiedName() + problem + word + suggestion + help;
    }
}
