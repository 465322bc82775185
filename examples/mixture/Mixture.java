import io.zhat.api.Fit;
import io.zhat.api.Maximum;
import io.zhat.api.Sampling;
import io.zhat.api.Zhat;
import io.zhat.mcmc.Block;
import io.zhat.model.Model;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.distribution.ChengBetaSampler;

public class Mixture {
    private static final double[] READINGS = {-1.2, 0.3, 3.4, 0.9, -0.4, 2.1, 1.5, 4.0, 0.1, -0.7, 1.8, 0.6};
    private static final int N = READINGS.length;

    public static void main(String[] args) {
        Zhat zhat = Zhat.onThreads().withSeed(1);

        // Coordinates 0 to N - 1 are the labels, and N is the share. Exact conditionals need no declared bounds.
        Model joint = Model.builder()
                .vector("label", N)
                .parameter("share")
                .logDensity(p -> logJoint(p.vector("label"), p.get("share")))
                .build();
        Block share = Block.exact((point, random) -> {
            double ones = Arrays.stream(point, 0, N).sum();
            point[N] = ChengBetaSampler.of(random, 1 + ones, 1 + N - ones).sample();
        }, N);
        Fit fit = zhat.sample(joint, Sampling.gibbs(labels(), share).keep("share"));
        System.out.println("Gibbs: posterior mean " + fit.mean("share"));

        Maximum maximum = zhat.maximise(
                theta -> Model.builder()
                        .vector("label", N)
                        .logDensity(p -> logJoint(p.vector("label"), theta[0]))
                        .generated("ones", (p, random) -> Arrays.stream(p.vector("label")).sum())
                        .build(),
                Sampling.gibbs(Block.enumerated(0, 1, IntStream.range(0, N).toArray())).warmup(0).draws(10).keep("ones"),
                labels -> new double[] {labels.mean("ones").value() / N},
                new double[] {0.9},
                0.001);
        System.out.println("EM: maximum " + maximum.parameters().get(0) + " with draws from "
                + maximum.sampleSizes().get(0) + " to " + maximum.sampleSizes().get(maximum.path().size() - 1));

        double[] grid = IntStream.range(1, 10_000).mapToDouble(i -> i / 1e4).toArray();
        System.out.printf("grid: posterior mean %.4f, maximum %.4f%n",
                Arrays.stream(grid).map(s -> s * likelihood(s)).sum() / Arrays.stream(grid).map(Mixture::likelihood).sum(),
                Arrays.stream(grid).boxed().max(Comparator.comparingDouble(Mixture::likelihood)).orElseThrow());
    }

    private static Block labels() {
        return Block.discrete(0, 1, (point, random) -> {
            for (int i = 0; i < N; i++) {
                double one = weight(i, 1, point[N]);
                point[i] = random.nextDouble() * (one + weight(i, 0, point[N])) < one ? 1 : 0;
            }
        }, IntStream.range(0, N).toArray());
    }

    private static double weight(int reading, double label, double share) {
        return (label == 1 ? share : 1 - share) * Math.exp(-0.5 * Math.pow(READINGS[reading] - 3 * label, 2));
    }

    private static double logJoint(double[] labels, double share) {
        return share <= 0 || share >= 1
                ? Double.NEGATIVE_INFINITY
                : IntStream.range(0, N).mapToDouble(i -> Math.log(weight(i, labels[i], share))).sum();
    }

    private static double likelihood(double share) {
        return IntStream.range(0, N).mapToDouble(i -> weight(i, 0, share) + weight(i, 1, share)).reduce(1, (a, b) -> a * b);
    }
}
