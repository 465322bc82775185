package io.zhat.pilot;

import io.zhat.model.Constrainer;
import io.zhat.model.Model;
import io.zhat.model.Prior;
import io.zhat.model.PriorCorrection;
import io.zhat.model.Variable;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A model that is another in all that a subclass does not override. */
public abstract class ForwardingModel implements Model {
    private static final long serialVersionUID = 1L;

    protected final Model model;

    protected ForwardingModel(Model model) {
        this.model = model;
    }

    @Override
    public int dimension() {
        return model.dimension();
    }

    @Override
    public List<Variable> variables() {
        return model.variables();
    }

    @Override
    public Constrainer newConstrainer() {
        return model.newConstrainer();
    }

    @Override
    public void unconstrain(Map<String, double[]> values, double[] point) {
        model.unconstrain(values, point);
    }

    @Override
    public boolean hasGradient() {
        return model.hasGradient();
    }

    @Override
    public double gradientCost() {
        return model.gradientCost();
    }

    @Override
    public Optional<Prior> prior() {
        return model.prior();
    }

    @Override
    public Optional<PriorCorrection> priorCorrection() {
        return model.priorCorrection();
    }

    @Override
    public double logAuxiliaryIntegral() {
        return model.logAuxiliaryIntegral();
    }

    @Override
    public Optional<String> explain(double[] point) {
        return model.explain(point);
    }
}
