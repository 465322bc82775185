package io.zhat.search;

import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * What a search did and found, for the user.
 *
 * @param effort that it was asked for
 * @param agreed whether the two independent searches found the same mass, and their last round no more
 * @param unsharedMass the share of the mass in modes that only one of them found
 * @param novelty the share of optimisations that ended at an optimum which no other reached
 * @param annealing the label of the outcome of annealing from the prior
 * @param labels the number K of labels whose K! orders count as one; 1 if none were folded
 * @param permuted the parameters that carry those labels
 * @param blocks the number of blocks of coordinates that choose their modes independently
 * @param modeCount the number of modes that may hold mass, in one labelling
 * @param modes the heaviest of each block
 */
public record SearchSummary(
        double effort,
        int rounds,
        long optimisations,
        long evaluations,
        boolean agreed,
        double unsharedMass,
        double novelty,
        String annealing,
        int labels,
        List<String> permuted,
        int blocks,
        double modeCount,
        List<FoundMode> modes)
        implements Serializable {
    /**
     * One mode.
     *
     * @param block its block, from 1
     * @param mass its share of the posterior: of the pilot's weighted draws, those that are nearest to it
     * @param logDensity its height, on the unconstrained scale
     * @param foundByBoth whether both searches reached it
     * @param place some of the parameters there
     */
    public record FoundMode(int block, double mass, double logDensity, boolean foundByBoth, String place)
            implements Serializable {
        void write(StateWriter out) {
            out.writeInt(block);
            out.writeDouble(mass);
            out.writeDouble(logDensity);
            out.writeBoolean(foundByBoth);
            out.writeText(place);
        }

        static FoundMode read(StateReader in) {
            return new FoundMode(in.readInt(), in.readDouble(), in.readDouble(), in.readBoolean(), in.readText());
        }
    }

    SearchSummary withModes(List<FoundMode> heaviest) {
        return new SearchSummary(
                effort,
                rounds,
                optimisations,
                evaluations,
                agreed,
                unsharedMass,
                novelty,
                annealing,
                labels,
                permuted,
                blocks,
                modeCount,
                heaviest);
    }

    /** Returns what was found, and the limit on what could be, a sentence each. */
    public List<String> sentences() {
        List<String> sentences = new ArrayList<>();
        if (labels > 1) {
            sentences.add(text(
                    "The density is the same for every order of the %d labels of %s, so one order stands for all.",
                    labels, String.join(", ", permuted)));
        }
        String found = modeCount == 0
                ? "no isolated mode"
                : modeCount == 1 ? "1 mode" : text(modeCount < 1e9 ? "%,.0f modes" : "%.2g modes", modeCount);
        sentences.add(text("Two independent searches, with %,d optimisations in all, found %s", optimisations, found)
                + (blocks > 1 ? text(", which are the combinations of %d independent blocks.", blocks) : "."));
        if (agreed && modeCount > 0) {
            sentences.add(
                    "They agree on the mass, but a mode whose basin none of those optimisations entered would be missed.");
        } else if (unsharedMass >= SearchThresholds.UNSHARED_MASS) {
            sentences.add(text("Only one of them found %.1f%% of the mass.", 100 * unsharedMass));
        }
        if (novelty >= SearchThresholds.NOVELTY) {
            sentences.add(text(
                    "%.0f%% of the optimisations ended at an optimum that no other reached, so a larger --effort would find more of them.",
                    100 * novelty));
        }
        return sentences;
    }

    public void write(StateWriter out) {
        out.writeDouble(effort);
        out.writeInt(rounds);
        out.writeLong(optimisations);
        out.writeLong(evaluations);
        out.writeBoolean(agreed);
        out.writeDouble(unsharedMass);
        out.writeDouble(novelty);
        out.writeText(annealing);
        out.writeInt(labels);
        out.writeList(permuted, out::writeText);
        out.writeInt(blocks);
        out.writeDouble(modeCount);
        out.writeList(modes, mode -> mode.write(out));
    }

    public static SearchSummary read(StateReader in) {
        return new SearchSummary(
                in.readDouble(),
                in.readInt(),
                in.readLong(),
                in.readLong(),
                in.readBoolean(),
                in.readDouble(),
                in.readDouble(),
                in.readText(),
                in.readInt(),
                in.readList(in::readText),
                in.readInt(),
                in.readDouble(),
                in.readList(() -> FoundMode.read(in)));
    }

    private static String text(String format, Object... values) {
        return String.format(Locale.ROOT, format, values);
    }
}
