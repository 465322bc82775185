import io.zhat.api.Fit;
import io.zhat.api.Sampling;
import io.zhat.api.Zhat;
import io.zhat.model.Bounds;
import io.zhat.model.Model;
import io.zhat.variate.Distribution;
import java.util.List;

public class NormalTail {
    public static void main(String[] args) {
        Distribution normal = Distribution.normal(0, 1);
        Model tail = Model.builder()
                .parameter("x", Bounds.above(2))
                .logDensity(p -> normal.logDensity(p.get("x")))
                .build();

        Zhat zhat = Zhat.onThreads().withSeed(1);
        Fit rejection = zhat.sample(tail, Sampling.rejection(normal, 0));
        Fit importance = zhat.sample(tail, Sampling.importance(Distribution.exponential(2, 2.5)));

        System.out.printf("rejection keeps 1 in %.0f%n", 1 / rejection.acceptanceRate().orElseThrow());
        for (Fit fit : List.of(rejection, importance)) {
            System.out.printf("%s: log probability %s from %d evaluations%n",
                    fit.method(), fit.logZ().orElseThrow(), fit.evaluations());
        }
    }
}
