import io.zhat.api.Fit;
import io.zhat.api.Sampling;
import io.zhat.api.Zhat;
import io.zhat.model.Model;
import java.util.List;

public class Oscillator {
    private static final double RHO = 0.8;

    public static void main(String[] args) {
        orbit(0.5);

        double precision = 1 / (1 - RHO * RHO);
        Model normal = Model.builder()
                .parameter("x")
                .parameter("y")
                .logDensity(
                        p -> -0.5 * (precision * Math.pow(p.get("x") - RHO * p.get("y"), 2) + Math.pow(p.get("y"), 2)),
                        (p, gradient) -> gradient
                                .set("x", precision * (RHO * p.get("y") - p.get("x")))
                                .set("y", precision * (RHO * p.get("x") - p.get("y"))))
                .generated("product", (p, random) -> p.get("x") * p.get("y"))
                .build();

        for (Sampling sampling : List.of(Sampling.hmc().stepSize(0.22).steps(10), Sampling.metropolis().stepSize(1))) {
            Fit fit = Zhat.onThreads().withSeed(1).sample(normal, sampling);
            System.out.printf("%s: correlation %s, acceptance %.2f, effective draws %.0f%n",
                    fit.method(), fit.mean("product"), fit.acceptanceRate().orElseThrow(), fit.summary("x").essBulk());
        }
    }

    /** Follows x'' = -x for one period, from rest at 1, where the energy is 0.5. */
    private static void orbit(double step) {
        double position = 1;
        double momentum = 0;
        double eulerPosition = 1;
        double eulerMomentum = 0;
        for (double time = step; time < 2 * Math.PI + step; time += step) {
            momentum -= step / 2 * position;
            position += step * momentum;
            momentum -= step / 2 * position;

            double force = -eulerPosition;
            eulerPosition += step * eulerMomentum;
            eulerMomentum += step * force;

            System.out.printf("t = %.1f: leapfrog (%5.2f, %5.2f), energy %.3f; Euler's energy %.3f%n",
                    time, position, momentum, energy(position, momentum), energy(eulerPosition, eulerMomentum));
        }
    }

    private static double energy(double position, double momentum) {
        return (position * position + momentum * momentum) / 2;
    }
}
