package io.zhat.driver;

import io.zhat.chains.ChainPlan;
import io.zhat.draws.DrawsLayout;
import io.zhat.draws.Kept;
import io.zhat.folder.RunRecord;
import io.zhat.model.BadInputException;
import io.zhat.model.Variable;
import io.zhat.parquet.DrawsWriter;
import io.zhat.spec.Settings;
import io.zhat.spec.Specification;
import io.zhat.store.Location;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The room that a run's draws will take, at least. It is 0 where the settings do not say how many there will be. */
record DrawsSize(long draws, double bytes) {
    private static final double GIGABYTE = 1e9;

    static DrawsSize of(RunRecord record) {
        Specification run = record.specification();
        List<Variable> variables = record.contents().variables();
        return switch (run.family()) {
            case CHAINS ->
                of(perChain(run), ChainPlan.of(run, variables, List.of()).layout());
            case WEIGHTED -> of(run.find(Settings.RESAMPLE).map(Long::valueOf).orElse(perChain(run)), run, variables);
            case REJECTION -> of(perChain(run), run, variables);
            case PRIOR -> of(run.get(Settings.DRAWS), run, variables);
            case PATHFINDER ->
                of(
                        run.find(Settings.RESAMPLE)
                                .map(Long::valueOf)
                                .orElse((long) run.get(Settings.PATHS) * run.get(Settings.DRAWS)),
                        run,
                        variables);
            case EVIDENCE, LAPLACE, POSTERIOR, AVERAGE -> new DrawsSize(0, 0);
        };
    }

    /** Returns what to say before the run, if the draws are so large that a user may not have meant it. */
    Optional<String> notice() {
        return bytes < GIGABYTE ? Optional.empty() : Optional.of(words() + ".");
    }

    /** Refuses draws that the disk cannot hold. What the folder has now is either part of them or about to be replaced. */
    void requireRoom(Location folder) {
        folder.freeBytes().ifPresent(free -> {
            if (bytes > free && bytes > free + held(folder)) {
                throw new BadInputException(words() + ", but the disk of " + folder + " has " + gigabytes((double) free)
                        + " free. Ask for fewer --draws, store fewer variables with --keep, or choose another --out.");
            }
        });
    }

    private String words() {
        return String.format(Locale.ROOT, "the %,d draws will take %s", draws, gigabytes(bytes));
    }

    private static long perChain(Specification run) {
        return (long) run.get(Settings.CHAINS) * run.get(Settings.DRAWS);
    }

    private static DrawsSize of(long draws, Specification run, List<Variable> variables) {
        return of(
                draws,
                new DrawsLayout(
                        List.of(), Kept.of(variables, run.get(Settings.KEEP)).stored()));
    }

    private static DrawsSize of(long draws, DrawsLayout layout) {
        return new DrawsSize(draws, (double) draws * DrawsWriter.rowBytes(layout));
    }

    private static long held(Location place) {
        return place.isFolder()
                ? place.list().stream().mapToLong(DrawsSize::held).sum()
                : place.exists() ? place.length() : 0;
    }

    private static String gigabytes(double bytes) {
        return String.format(Locale.ROOT, "%,.1f GB", bytes / GIGABYTE);
    }
}
