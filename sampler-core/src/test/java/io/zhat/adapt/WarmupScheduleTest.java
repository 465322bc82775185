package io.zhat.adapt;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;

class WarmupScheduleTest {
    /** Returns the transitions at which windows end, for a chain that always shows this drift and misfit. */
    private static List<Integer> ends(OptionalInt length, double drift, double misfit) {
        List<Integer> ends = new ArrayList<>();
        WarmupSchedule schedule = WarmupSchedule.start(length);
        while (schedule.phase() != WarmupSchedule.Phase.FROZEN) {
            schedule = schedule.afterTransition(3);
            if (schedule.windowIsFull()) {
                ends.add(schedule.transitions());
                schedule = schedule.isConfirmedBy(drift) ? schedule.frozen() : schedule.afterFit(drift, misfit, 1);
            }
        }
        return ends;
    }

    @Test
    void windowsGrowByHalfUntilANormalTargetIsOldEnoughAndThenOneCloses() {
        assertThat(ends(OptionalInt.empty(), 0, 0)).containsExactly(4, 8, 12, 18, 27, 40, 50);
    }

    @Test
    void aMisfitLengthensWarmupUpToALimit() {
        assertThat(ends(OptionalInt.empty(), 0, 0.05)).endsWith(90, 135, 168);
        assertThat(ends(OptionalInt.empty(), 0, 1)).endsWith(202, 303, 378);
    }

    @Test
    void aFixedLengthLeavesItsLastFifthForTheStepSize() {
        assertThat(ends(OptionalInt.of(100), 0, 0)).containsExactly(4, 8, 12, 18, 27, 40, 60, 80);
        assertThat(ends(OptionalInt.of(0), 0, 0)).isEmpty();
    }

    @Test
    void aChainThatNeverSettlesKeepsShortWindowsAndStillEnds() {
        List<Integer> ends = ends(OptionalInt.empty(), 10, 0);
        assertThat(ends).startsWith(4, 8, 12, 16, 20);
        assertThat(ends.get(ends.size() - 1)).isBetween(1000, 2000);
    }
}
