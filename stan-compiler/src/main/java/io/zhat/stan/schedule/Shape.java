package io.zhat.stan.schedule;

import io.zhat.stan.graph.Op;
import java.util.List;

/**
 * What the clusters of one loop have in common.
 *
 * @param ops the members, operands first and the root last; empty unless the form is {@code FORMULA}
 * @param wiring for each member its arity and then its operands: an earlier member, {@link #CONSTANT} or
 *     {@link #VARIABLE}. The last two stand for the cluster's next argument.
 * @param term whether the root is added to the circuit's sum instead of being stored
 * @param differentiated whether the backward pass must visit the cluster
 */
public record Shape(Form form, int site, List<Op> ops, List<Integer> wiring, boolean term, boolean differentiated) {
    public static final int CONSTANT = -1;
    public static final int VARIABLE = -2;

    /** The kinds of cluster. The arguments of the last two are the operands of their one node. */
    public enum Form {
        FORMULA,
        LINEAR,
        OPERATOR
    }

    @Override
    public String toString() {
        return (term ? "term " : "") + (form == Form.FORMULA ? ops : form) + " at " + site;
    }

    /** Returns whether the cluster has an exponential or a logarithm, which gain most from vector instructions. */
    boolean isTranscendental() {
        return ops.stream()
                .map(Op::kind)
                .anyMatch(kind -> kind == Op.Kind.EXP
                        || kind == Op.Kind.LOG
                        || kind == Op.Kind.LOG1P
                        || kind == Op.Kind.COMPOSITE);
    }
}
