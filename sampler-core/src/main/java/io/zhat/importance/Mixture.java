package io.zhat.importance;

import io.zhat.model.Model;
import io.zhat.simd.Simd;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * A mixture of fitted components and, perhaps, the model's prior.
 *
 * @param components the fitted part
 * @param shares their shares of that part, which sum to one
 * @param priorShare the prior's share of the whole; 0 for a model that has none
 */
public record Mixture(List<Component> components, List<Double> shares, double priorShare) implements Proposal {
    /** The model's prior alone. */
    public static final Mixture PRIOR = new Mixture(List.of(), List.of(), 1);

    public Mixture {
        components = List.copyOf(components);
        shares = List.copyOf(shares);
    }

    public static Mixture of(Component component) {
        return new Mixture(List.of(component), List.of(1.0), 0);
    }

    /** Returns the mixture whose shares are proportional to {@code weights}. */
    public static Mixture of(List<Component> components, double[] weights) {
        double total = Simd.sum(weights, 0, weights.length);
        return new Mixture(
                components, Arrays.stream(weights).mapToObj(w -> w / total).toList(), 0);
    }

    public int size() {
        return components.size();
    }

    public Mixture withPriorShare(double share) {
        return new Mixture(components, shares, share);
    }

    public boolean hasFunnel() {
        return components.stream().anyMatch(Component::hasFunnel);
    }

    /** Returns the fitted parts of both, with {@code otherShare} of the mass on the other's. */
    public Mixture with(Mixture other, double otherShare) {
        return of(
                Stream.concat(components.stream(), other.components.stream()).toList(),
                DoubleStream.concat(
                                shares.stream().mapToDouble(share -> share * (1 - otherShare)),
                                other.shares.stream().mapToDouble(share -> share * otherShare))
                        .toArray());
    }

    /** Returns this with {@code even} of the fitted mass spread evenly, so that no component goes without draws. */
    public Mixture levelled(double even) {
        return new Mixture(
                components,
                shares.stream().map(share -> (1 - even) * share + even / size()).toList(),
                priorShare);
    }

    /** Returns roughly how many nanoseconds the density of the fitted part takes. */
    public double cost() {
        return components.stream().mapToDouble(Component::cost).sum();
    }

    @Override
    public MixtureSampler newSampler(Model model) {
        return new MixtureSampler(this, priorShare > 0 ? model.prior().orElseThrow() : null);
    }

    /** Returns a sampler of the fitted part alone. */
    public MixtureSampler newFittedSampler() {
        return new MixtureSampler(withPriorShare(0), null);
    }

    public void write(StateWriter out) {
        out.writeList(components, component -> component.write(out));
        out.writeList(shares, out::writeDouble);
        out.writeDouble(priorShare);
    }

    public static Mixture read(StateReader in) {
        return new Mixture(in.readList(() -> Component.read(in)), in.readList(in::readDouble), in.readDouble());
    }
}
