package io.zhat.importance;

import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;

/** A proposal that a pilot has fitted, which a run can plan its work by and store. */
public sealed interface FittedProposal extends Proposal permits Reference, ConditionalNormal {
    /** Returns roughly how many nanoseconds its density takes, apart from evaluations of the model. */
    double cost();

    /** Returns the evaluations of the model that its density takes. */
    default int evaluations() {
        return 0;
    }

    void write(StateWriter out);

    /** Writes a proposal of either kind. */
    static void writeAny(FittedProposal proposal, StateWriter out) {
        out.writeBoolean(proposal instanceof Reference);
        proposal.write(out);
    }

    static FittedProposal readAny(StateReader in) {
        return in.readBoolean() ? Reference.read(in) : ConditionalNormal.read(in);
    }
}
