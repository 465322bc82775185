package io.zhat.stan.strip;

import io.zhat.rows.RowBlock;
import io.zhat.stan.graph.Operator;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;

/**
 * Two lists of vector loops over a strip of rows. Those that see only the data run once for each strip, and the others
 * once for each point, while the strip is in the cache.
 */
final class StripCode {
    /** One loop. */
    @FunctionalInterface
    interface Step {
        void run(StripMemory memory);
    }

    /** A number for each row of the strip. Its place in memory is settled when the code is complete. */
    static final class Strip {
        int at = -1;
        private int lastUse;
    }

    private record Instruction(List<Strip> reads, List<Strip> writes, Step step) {}

    private final List<Step> ofData = new ArrayList<>();
    private final List<Instruction> instructions = new ArrayList<>();
    private final List<Operator> operators = new ArrayList<>();
    private Step[] ofPoint = {};
    private int strips;
    private int positions;

    /** Returns a strip that keeps its values for all points. Consecutive calls give neighbours. */
    Strip lasting() {
        Strip strip = new Strip();
        strip.at = strips++ * StripMemory.LENGTH;
        strip.lastUse = Integer.MAX_VALUE;
        return strip;
    }

    /** Returns the offset of a strip of integers. */
    int newPositions() {
        return positions++ * StripMemory.LENGTH;
    }

    /** Returns the index of a workspace for the operator. */
    int newWorkspace(Operator operator) {
        operators.add(operator);
        return operators.size() - 1;
    }

    /** Adds a step. It may be given a strip to write that is one of those it reads. */
    void add(boolean perPoint, List<Strip> reads, List<Strip> writes, Step step) {
        if (perPoint) {
            for (Strip strip : Stream.concat(reads.stream(), writes.stream()).toList()) {
                strip.lastUse = Math.max(strip.lastUse, instructions.size());
            }
            instructions.add(new Instruction(reads, writes, step));
        } else {
            ofData.add(step);
        }
    }

    /** Gives each temporary strip the place that was freed last, which is the likeliest to be in the cache. */
    void finish() {
        Deque<Integer> free = new ArrayDeque<>();
        for (int i = 0; i < instructions.size(); i++) {
            Instruction instruction = instructions.get(i);
            release(instruction.reads(), i, free);
            for (Strip strip : instruction.writes()) {
                strip.at = free.isEmpty() ? strips++ * StripMemory.LENGTH : free.pop();
            }
            release(instruction.writes(), i, free);
        }
        ofPoint = instructions.stream().map(Instruction::step).toArray(Step[]::new);
    }

    private static void release(List<Strip> used, int now, Deque<Integer> free) {
        used.stream().distinct().filter(strip -> strip.lastUse == now).forEach(strip -> free.push(strip.at));
    }

    StripMemory newMemory() {
        return new StripMemory(strips, positions, operators);
    }

    /** Moves to the strip that begins at a row of the block. */
    void load(StripMemory memory, RowBlock block, int from) {
        memory.block = block;
        memory.from = from;
        memory.count = Math.min(StripMemory.LENGTH, block.size() - from);
        ofData.forEach(step -> step.run(memory));
    }

    void runPoint(StripMemory memory, double[] scalars, double[] sums) {
        memory.scalars = scalars;
        memory.sums = sums;
        for (Step step : ofPoint) {
            step.run(memory);
        }
    }
}
