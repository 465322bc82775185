package io.zhat.nested;

import io.zhat.importance.ReferenceSampler;
import io.zhat.importance.WeightedSampler;
import io.zhat.model.Model;
import io.zhat.random.RandomStream;
import io.zhat.simd.PortableMath;
import io.zhat.slice.SliceMoves;
import io.zhat.task.Work;
import java.util.List;

/**
 * Nested sampling (Skilling 2006) on contours that were fixed beforehand, for one thread. The volume of a contour is
 * the share of live points that survive it. That makes a run a particle system, whose Z is unbiased however well its
 * moves mix, so independent runs merge by their mean.
 */
public final class NestedSampler implements WeightedSampler {
    private final List<Contours.Level> levels;
    private final List<ReferenceSampler> geometries;
    private final SliceMoves moves;
    private final int size;

    /** {@code size} is the number of live points. */
    public NestedSampler(Model model, Contours contours, int size) {
        this.size = size;
        levels = contours.levels();
        geometries = levels.stream()
                .map(level -> level.tuning().geometry().newFittedSampler())
                .toList();
        moves = new SliceMoves(model, contours.reference());
    }

    /** Makes an independent run, and returns the log of its estimate of Z. */
    public double next(RandomStream random) {
        return run(random).logZ();
    }

    @Override
    public void nextGroup(RandomStream random, Visitor visitor) {
        LivePoints run = run(random);
        run.draws()
                .forEach(draw -> visitor.accept(draw.point(), draw.logTarget(), run.logZ() - PortableMath.log(size)));
    }

    @Override
    public Work work() {
        return moves.work();
    }

    private LivePoints run(RandomStream random) {
        LivePoints live = new LivePoints(moves, size, random);
        for (int k = 0; k < levels.size() && live.isAlive(); k++) {
            Contours.Level level = levels.get(k);
            live.shrinkTo(level.contour());
            if (live.isAlive()) {
                live.ensemble.move(
                        level.contour(), geometries.get(k), level.tuning().sweeps());
            }
        }
        if (live.isAlive()) {
            live.finish();
        }
        return live;
    }
}
