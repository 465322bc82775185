package io.zhat.methods;

import io.zhat.model.BadInputException;

/**
 * The folder that a run is to write.
 *
 * @param folder a path or a URI
 */
public record Destination(String folder, IfPresent ifPresent, Options options) {
    /** What becomes of a run that the folder already holds. */
    public enum IfPresent {
        REFUSE,
        OVERWRITE,
        RESUME
    }

    /** What is written, and how often. None of it changes a number. */
    public record Options(double checkpointSeconds, boolean report, boolean stanCsv) {
        /** A job costs well under a second, so this loses little to checkpoints and little to a fault. */
        public static final Options DEFAULT = new Options(20, true, false);

        public Options {
            BadInputException.require(checkpointSeconds > 0, "checkpoint-seconds must be above 0", checkpointSeconds);
        }

        public Options withReport(boolean wanted) {
            return new Options(checkpointSeconds, wanted, stanCsv);
        }
    }
}
