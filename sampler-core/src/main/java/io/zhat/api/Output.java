package io.zhat.api;

import io.zhat.methods.Destination;
import io.zhat.methods.Destination.IfPresent;
import io.zhat.methods.Destination.Options;

/**
 * A run folder for {@link Zhat#withOutput}, which is the same as the command line writes. Immutable: each setting returns
 * a copy.
 */
public final class Output {
    final Destination destination;

    private Output(String folder, IfPresent ifPresent, Options options) {
        destination = new Destination(folder, ifPresent, options);
    }

    /** Names the folder by a path or by a URI of Hadoop. A run that it already holds is refused. */
    public static Output to(String folder) {
        return new Output(folder, IfPresent.REFUSE, Options.DEFAULT);
    }

    /** Replaces a run that the folder holds. Other files there stay. */
    public Output overwrite() {
        return new Output(destination.folder(), IfPresent.OVERWRITE, destination.options());
    }

    /**
     * Goes on with a run that the folder holds, if it holds one. The model, the seed and the settings must be that run's,
     * except that the draws, the target error and the budgets may grow.
     */
    public Output resume() {
        return new Output(destination.folder(), IfPresent.RESUME, destination.options());
    }

    /** Sets the longest time between checkpoints, by default 20 seconds. */
    public Output checkpointSeconds(double seconds) {
        return with(new Options(
                seconds, destination.options().report(), destination.options().stanCsv()));
    }

    /** Leaves out {@code report.html}. */
    public Output withoutReport() {
        return with(destination.options().withReport(false));
    }

    /** Also writes the draws as CmdStan's CSV files. */
    public Output withStanCsv() {
        return with(new Options(
                destination.options().checkpointSeconds(), destination.options().report(), true));
    }

    private Output with(Options options) {
        return new Output(destination.folder(), destination.ifPresent(), options);
    }
}
