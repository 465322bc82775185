package io.zhat.importance;

import io.zhat.model.Model;
import io.zhat.simd.Simd;
import io.zhat.state.Codec;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * A mixture of fitted components.
 *
 * @param components at least one
 * @param shares their weights, which sum to one
 */
public record Mixture(List<Component> components, List<Double> shares) implements Proposal {
    public static final Codec<Mixture> CODEC = new Codec<>(Mixture::write, Mixture::read);

    public Mixture {
        components = List.copyOf(components);
        shares = List.copyOf(shares);
    }

    public static Mixture of(Component component) {
        return new Mixture(List.of(component), List.of(1.0));
    }

    /** Returns the mixture whose shares are proportional to {@code weights}. */
    public static Mixture of(List<Component> components, double[] weights) {
        double total = Simd.sum(weights, 0, weights.length);
        return new Mixture(
                components, Arrays.stream(weights).mapToObj(w -> w / total).toList());
    }

    public int size() {
        return components.size();
    }

    public int dimension() {
        return components.get(0).dimension();
    }

    public Component heaviest() {
        return components.get(shares.indexOf(Collections.max(shares)));
    }

    public boolean hasFunnel() {
        return components.stream().anyMatch(Component::hasFunnel);
    }

    /** Returns the components of both, with {@code otherShare} of the mass on the other's. */
    public Mixture with(Mixture other, double otherShare) {
        return of(
                Stream.concat(components.stream(), other.components.stream()).toList(),
                DoubleStream.concat(
                                shares.stream().mapToDouble(share -> share * (1 - otherShare)),
                                other.shares.stream().mapToDouble(share -> share * otherShare))
                        .toArray());
    }

    /** Returns this with {@code even} of the mass spread evenly, so that no component goes without draws. */
    public Mixture levelled(double even) {
        return new Mixture(
                components,
                shares.stream().map(share -> (1 - even) * share + even / size()).toList());
    }

    public Mixture withHeavyTails() {
        return new Mixture(components.stream().map(Component::withHeavyTails).toList(), shares);
    }

    /** Returns roughly how many nanoseconds its density takes. */
    public double cost() {
        return components.stream().mapToDouble(Component::cost).sum();
    }

    @Override
    public MixtureSampler newSampler(Model model) {
        return newSampler();
    }

    public MixtureSampler newSampler() {
        return new MixtureSampler(this, Whitening.DEFENSIVE);
    }

    public void write(StateWriter out) {
        out.writeList(components, component -> component.write(out));
        out.writeList(shares, out::writeDouble);
    }

    public static Mixture read(StateReader in) {
        return new Mixture(in.readList(() -> Component.read(in)), in.readList(in::readDouble));
    }
}
