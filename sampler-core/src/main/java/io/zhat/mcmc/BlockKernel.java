package io.zhat.mcmc;

import io.zhat.model.Density;
import io.zhat.random.RandomStream;
import io.zhat.state.StateReader;
import io.zhat.state.StateWriter;

/** Runs any kernel on some coordinates, by showing it the density of those given the rest. */
final class BlockKernel implements Kernel {
    private final Density density;
    private final int[] coordinates;
    private final boolean withGradient;
    private final Position whole;
    private final Position part;
    private final Density conditional = new ConditionalDensity();
    private final Kernel kernel;

    BlockKernel(Target target, ChainSettings settings, int[] coordinates) {
        this.coordinates = coordinates;
        density = target.density();
        withGradient = settings.kernel().usesGradient();
        whole = new Position(target.dimension());
        part = new Position(coordinates.length);
        kernel = settings.kernel().create(new Target(conditional, coordinates.length, target.gradientCost()), settings);
    }

    @Override
    public void step(Position position, RandomStream random, Transition report) {
        enter(position);
        kernel.step(part, random, report);
        leave(position);
    }

    @Override
    public boolean warmUp(int iteration, Position position, RandomStream random, Transition report) {
        enter(position);
        boolean ready = kernel.warmUp(iteration, part, random, report);
        leave(position);
        return ready;
    }

    private void enter(Position position) {
        whole.moveTo(position.point(), position.logDensity());
        gather(position.point(), part.point());
        if (withGradient || position.isLogDensityForgotten()) {
            part.evaluate(conditional, withGradient);
        } else {
            part.setLogDensity(position.logDensity());
        }
    }

    private void leave(Position position) {
        scatter(part.point(), position.point());
        position.setLogDensity(part.logDensity());
    }

    private void gather(double[] all, double[] own) {
        for (int i = 0; i < coordinates.length; i++) {
            own[i] = all[coordinates[i]];
        }
    }

    private void scatter(double[] own, double[] all) {
        for (int i = 0; i < coordinates.length; i++) {
            all[coordinates[i]] = own[i];
        }
    }

    @Override
    public void save(StateWriter out) {
        kernel.save(out);
    }

    @Override
    public void restore(StateReader in) {
        kernel.restore(in);
    }

    private final class ConditionalDensity implements Density {
        @Override
        public double logDensity(double[] point) {
            scatter(point, whole.point());
            return density.logDensity(whole.point());
        }

        @Override
        public double logDensity(double[] point, double[] gradient) {
            scatter(point, whole.point());
            whole.evaluate(density, true);
            gather(whole.gradient(), gradient);
            return whole.logDensity();
        }
    }
}
