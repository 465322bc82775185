package io.zhat.stan.replay;

import io.zhat.stan.graph.Operator;
import io.zhat.stan.graph.Rejection;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Runs segments for one thread. It allocates only when a path is longer than any before, or meets a new operator. */
final class RegisterMachine {
    /** An operator's workspace, and the arrays of its last call. */
    private static final class Call {
        final Operator operator;
        final Operator.Workspace workspace;
        final double[] in;
        final double[] out;
        final double[] inAdjoint;
        final double[] outAdjoint;

        Call(Instruction.Application application) {
            operator = application.operator();
            workspace = operator.newWorkspace();
            in = new double[application.inputs().length];
            out = new double[operator.outputs()];
            inAdjoint = new double[in.length];
            outAdjoint = new double[out.length];
        }

        boolean serves(Instruction.Application application) {
            return in.length == application.inputs().length && operator.equals(application.operator());
        }
    }

    private final List<Call> calls = new ArrayList<>();

    /** The segments that have run since the start, in their order. */
    private final List<TraceSegment> path = new ArrayList<>();

    private double[] values = new double[0];
    private double[] adjoints = new double[0];

    /** Begins a path, with the inputs in the first registers. */
    void start(double[] in) {
        path.clear();
        reserve(in.length);
        System.arraycopy(in, 0, values, 0, in.length);
    }

    void forward(TraceSegment segment) {
        path.add(segment);
        reserve(segment.registers);
        int[] registers = segment.constants.registers();
        for (int i = 0; i < registers.length; i++) {
            values[registers[i]] = segment.constants.values()[i];
        }
        for (Instruction step : segment.forward) {
            if (step instanceof Instruction.Scalar scalar) {
                scalar.routine().forward(values, scalar.y(), scalar.a(), scalar.b(), scalar.c());
            } else {
                apply((Instruction.Application) step);
            }
        }
        for (int guard : segment.guards) {
            if (values[guard] == 0) {
                throw new Rejection("a function was given an invalid argument, or rejected it");
            }
        }
    }

    /** Returns how many segments have run. */
    int steps() {
        return path.size();
    }

    /** Returns how the decision at the end of one of the segments that have run came out. */
    int outcome(int step) {
        return (int) values[path.get(step).exits[0]];
    }

    void readResults(double[] out) {
        int[] results = last().exits;
        for (int i = 0; i < out.length; i++) {
            out[i] = values[results[i]];
        }
    }

    void backward(double[] outAdjoint, double[] inAdjoint) {
        TraceSegment last = last();
        if (adjoints.length < values.length) {
            adjoints = new double[values.length];
        }
        Arrays.fill(adjoints, 0, last.registers, 0);
        for (int i = 0; i < outAdjoint.length; i++) {
            adjoints[last.exits[i]] += outAdjoint[i];
        }
        for (int i = path.size() - 1; i >= 0; i--) {
            for (Instruction step : path.get(i).backward) {
                pullBack(step);
            }
        }
        for (int i = 0; i < inAdjoint.length; i++) {
            inAdjoint[i] += adjoints[i];
        }
    }

    private TraceSegment last() {
        return path.get(path.size() - 1);
    }

    private void reserve(int registers) {
        if (values.length < registers) {
            values = Arrays.copyOf(values, registers + registers / 2);
        }
    }

    private void apply(Instruction.Application step) {
        int[] inputs = step.inputs();
        if (step.number() == calls.size()) {
            calls.add(new Call(step));
        } else if (!calls.get(step.number()).serves(step)) {
            calls.set(step.number(), new Call(step));
        }
        Call call = calls.get(step.number());
        for (int i = 0; i < inputs.length; i++) {
            call.in[i] = values[inputs[i]];
        }
        call.workspace.forward(call.in, call.out);
        System.arraycopy(call.out, 0, values, step.y(), call.out.length);
    }

    private void pullBack(Instruction step) {
        if (step instanceof Instruction.Scalar scalar) {
            if (adjoints[scalar.y()] != 0) {
                scalar.routine().backward(values, scalar.y(), scalar.a(), scalar.b(), scalar.c(), adjoints);
            }
            return;
        }
        Instruction.Application application = (Instruction.Application) step;
        Call call = calls.get(application.number());
        boolean reached = false;
        for (int i = 0; i < call.out.length; i++) {
            call.outAdjoint[i] = adjoints[application.y() + i];
            reached |= call.outAdjoint[i] != 0;
        }
        if (reached) {
            Arrays.fill(call.inAdjoint, 0);
            call.workspace.backward(call.in, call.out, call.outAdjoint, call.inAdjoint);
            for (int i = 0; i < call.in.length; i++) {
                adjoints[application.inputs()[i]] += call.inAdjoint[i];
            }
        }
    }
}
