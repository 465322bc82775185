package io.zhat.stan.eval;

import io.zhat.stan.graph.Real;
import io.zhat.stan.graph.Rejection;
import io.zhat.stan.graph.ValueOperator;
import io.zhat.stan.source.SourceException;
import io.zhat.stan.tree.Statement;
import io.zhat.stan.tree.Statement.Severity;
import io.zhat.stan.tree.Tree;
import io.zhat.stan.value.Value;
import java.util.Iterator;
import java.util.List;

/** {@code print}, {@code reject} and {@code fatal_error}. */
final class Messages {
    private Messages() {}

    static void run(Statement.Message message, Machine machine, Frame frame) {
        List<Value> values = machine.expressions.values(Tree.expressions(message), frame);
        Severity severity = message.severity();
        if (machine.trace == null
                || severity == Severity.REJECT
                || (severity == Severity.FATAL && machine.path().isConstant() && !machine.trace.canDecide())) {
            emit(message, values);
            return;
        }
        // It must happen at each evaluation that reaches it, so the compiled function hands it its values.
        if (machine.priorTrace == null) {
            Capture capture = new Capture(values);
            List<Capture.Template> templates = capture.templates();
            ValueOperator emitter = new ValueOperator(1, inputs -> {
                emit(message, Capture.restore(templates, inputs));
                return new Real[] {Real.ONE};
            });
            machine.order(machine.runIfValid(emitter, capture.inputs())[0]);
        }
        if (severity == Severity.FATAL) {
            throw new Rejection("the run has ended");
        }
    }

    private static void emit(Statement.Message message, List<Value> values) {
        StringBuilder text = new StringBuilder();
        Iterator<Value> next = values.iterator();
        for (Statement.Part part : message.parts()) {
            text.append(part.text()).append(part.value() == null ? "" : next.next());
        }
        switch (message.severity()) {
            case PRINT -> System.err.println(text);
            case REJECT -> throw new Rejection(text.toString());
            case FATAL -> throw new SourceException(message.span(), text.toString());
        }
    }
}
