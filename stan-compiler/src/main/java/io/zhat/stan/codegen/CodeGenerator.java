package io.zhat.stan.codegen;

import io.zhat.stan.graph.Operator;
import io.zhat.stan.optimise.Circuit;
import io.zhat.stan.optimise.IntList;
import io.zhat.stan.runtime.CompiledStage;
import io.zhat.stan.runtime.Executable;
import io.zhat.stan.runtime.LoopCalls;
import io.zhat.stan.runtime.OperatorStage;
import io.zhat.stan.runtime.StripProgram;
import io.zhat.stan.schedule.Batch;
import io.zhat.stan.schedule.ClusterTable;
import io.zhat.stan.schedule.LoopSchedule;
import io.zhat.stan.schedule.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** Puts a circuit's loops, products and operators together as an {@link Executable}. */
public final class CodeGenerator {
    /** A narrow loop's two methods, or -1 for one that has nothing to do, and how many of its rows are spoken for. */
    private static final class Loop {
        int forward;
        int backward;
        int scheduled;
    }

    private final Circuit circuit;
    private final LoopSchedule schedule;
    private final ChainRule rule;
    private final MemoryPlan layout;
    private final List<Batch> batches;
    private final LoopClasses classes = new LoopClasses();
    private final Map<Shape, Loop> loops = new HashMap<>();
    private final List<byte[]> classFiles;
    private final Executable executable;
    private final IntList forwardCalls = new IntList();
    private final IntList backwardCalls = new IntList();
    private int strips;
    private double cost = 10;

    public CodeGenerator(Circuit circuit, LoopSchedule schedule, ChainRule rule) {
        this.rule = rule;
        this.circuit = circuit;
        this.schedule = schedule;
        ProductFusion fusion = new ProductFusion(circuit, schedule);
        layout = new MemoryPlan(circuit, schedule.rows(), fusion);
        batches = schedule.batches().stream().map(fusion::withoutFused).toList();
        List<Batch> merged = mergeNarrow(batches);
        merged.forEach(layout::place);
        int adjoints = layout.size();
        merged.stream().filter(CodeGenerator::isNarrowLoop).forEach(this::addLoop);
        List<CompiledStage> stages = stages(false);
        List<CompiledStage> termStages = stages(true);
        classFiles = classes.write();
        executable = new Executable(
                new Executable.Sizes(circuit.inputs(), layout.size(), adjoints, strips),
                classes.load(classFiles),
                stages,
                termStages,
                circuit.offset(),
                layout.wiring(circuit.results()),
                cost);
    }

    public Executable executable() {
        return executable;
    }

    public List<byte[]> classFiles() {
        return classFiles;
    }

    private static boolean isNarrowLoop(Batch batch) {
        return batch.shape().form() == Shape.Form.FORMULA && !batch.wide();
    }

    /** Returns the batches with the narrow ones of each shape as one, since they share their code and tables. */
    private static List<Batch> mergeNarrow(List<Batch> batches) {
        Map<Shape, IntList> narrow = new LinkedHashMap<>();
        batches.stream()
                .filter(CodeGenerator::isNarrowLoop)
                .forEach(batch -> Arrays.stream(batch.rows())
                        .forEach(narrow.computeIfAbsent(batch.shape(), unused -> new IntList())::add));
        List<Batch> merged = new ArrayList<>();
        for (Batch batch : batches) {
            IntList rows = isNarrowLoop(batch) ? narrow.remove(batch.shape()) : null;
            if (rows != null || !isNarrowLoop(batch)) {
                merged.add(rows == null ? batch : new Batch(batch.shape(), rows.toArray(), false));
            }
        }
        return merged;
    }

    private void addLoop(Batch batch) {
        LoopBody body = body(batch);
        Loop loop = new Loop();
        loop.forward = classes.addLoop(body.forward(), batch.rows().length, false);
        loop.backward = body.backward().stores.isEmpty()
                ? -1
                : classes.addLoop(
                        body.backward(), batch.rows().length, !batch.shape().term());
        loops.put(batch.shape(), loop);
    }

    private LoopBody body(Batch batch) {
        int rows = batch.rows().length;
        LoopBody body = LoopBody.of(
                batch.shape(),
                layout.arguments(batch),
                layout.output(batch),
                () -> new OperandLocation.Strided(false, layout.allocate(rows, batch.wide()), 1),
                rule);
        cost += body.backward().cost(rows, batch.wide())
                + (batch.shape().term() ? 0 : body.forward().cost(rows, batch.wide()));
        return body;
    }

    private List<CompiledStage> stages(boolean terms) {
        List<CompiledStage> stages = new ArrayList<>();
        for (Batch batch : batches) {
            if (batch.shape().term() != terms) {
                continue;
            }
            if (isNarrowLoop(batch)) {
                addCalls(Objects.requireNonNull(loops.get(batch.shape())), batch.rows().length);
            } else {
                flushCalls(stages);
                stages.addAll(
                        switch (batch.shape().form()) {
                            case FORMULA -> List.of(wideLoop(batch));
                            case LINEAR -> product(batch);
                            case OPERATOR ->
                                Arrays.stream(batch.rows())
                                        .mapToObj(row -> application(row, batch.shape()))
                                        .toList();
                        });
            }
        }
        flushCalls(stages);
        return stages;
    }

    private void addCalls(Loop loop, int rows) {
        int from = loop.scheduled;
        loop.scheduled += rows;
        IntStream.of(loop.forward, from, loop.scheduled).forEach(forwardCalls::add);
        if (loop.backward >= 0) {
            IntStream.of(loop.scheduled, from, loop.backward).forEach(backwardCalls::add); // to be read from the end
        }
    }

    private void flushCalls(List<CompiledStage> stages) {
        if (forwardCalls.size() > 0) {
            int last = backwardCalls.size() - 1;
            int[] reversed = IntStream.rangeClosed(0, last)
                    .map(i -> backwardCalls.get(last - i))
                    .toArray();
            stages.add(new LoopCalls(classes.joined(forwardCalls.toArray()), classes.joined(reversed)));
            forwardCalls.clear();
            backwardCalls.clear();
        }
    }

    private CompiledStage wideLoop(Batch given) {
        Batch batch = given.shape().term() ? layout.sortedByGroup(given) : given;
        LoopBody body = body(batch);
        return StripProgram.stage(strips(body.forward(), batch), strips(body.backward(), batch));
    }

    private StripProgram strips(Pass pass, Batch batch) {
        StripAssembler assembler = new StripAssembler();
        StripProgram program = StripWriter.write(pass, batch.rows().length, assembler);
        strips = Math.max(strips, assembler.strips());
        return program;
    }

    private List<CompiledStage> product(Batch batch) {
        cost += Arrays.stream(batch.rows())
                        .mapToDouble(schedule.rows()::argumentCount)
                        .sum()
                * (batch.wide() ? 0.15 : 0.5);
        return LinearStages.of(batch, circuit.nodes(), schedule.rows(), layout);
    }

    private CompiledStage application(int row, Shape shape) {
        ClusterTable rows = schedule.rows();
        Operator operator = circuit.nodes().op(rows.root(row)).operator();
        int[] arguments = IntStream.range(0, rows.argumentCount(row))
                .map(i -> rows.argument(row, i))
                .toArray();
        cost += operator.cost(arguments.length);
        return new OperatorStage(operator, layout.wiring(arguments), layout.slotOfRow(row), shape.differentiated());
    }
}
