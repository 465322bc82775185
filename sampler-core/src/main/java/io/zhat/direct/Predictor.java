package io.zhat.direct;

import io.zhat.model.BadInputException;
import io.zhat.model.Constrainer;
import io.zhat.model.Model;
import io.zhat.model.Variable;
import io.zhat.random.RandomStream;
import java.util.List;

/** Computes a model's variables anew, noise and all, from the parameters of stored draws. For one thread. */
public final class Predictor {
    private final Unconstrainer unconstrainer;
    private final Constrainer constrainer;
    private final RandomStream random;
    private final double[] values;

    /** Makes the one for a chain or batch of draws that hold {@code stored}. */
    public Predictor(Model model, List<Variable> stored, long seed, int index) {
        unconstrainer = new Unconstrainer(model, stored);
        constrainer = model.newConstrainer();
        random = RandomStream.of(seed, "prediction", index);
        values = new double[Variable.sizeOf(model.variables())];
    }

    /** Refuses a model that predicts nothing. */
    public static void requireQuantities(Model model) {
        if (model.variables().stream().noneMatch(variable -> variable.role() == Variable.Role.GENERATED)) {
            throw new BadInputException("the model has no generated quantities, so there is nothing to predict");
        }
    }

    /** Returns the model's variables for one draw, in an array that the next call overwrites. */
    public double[] apply(double[] draw) {
        constrainer.constrain(unconstrainer.apply(draw), random, values);
        return values;
    }
}
