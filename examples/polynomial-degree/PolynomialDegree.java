import io.zhat.api.Estimate;
import io.zhat.api.Evidence;
import io.zhat.api.Zhat;
import io.zhat.stan.api.Stan;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

public class PolynomialDegree {
    public static void main(String[] args) {
        Path folder = Path.of(args.length > 0 ? args[0] : "examples/polynomial-degree");
        Stan polynomial = Stan.file(folder.resolve("model.stan")).data(folder.resolve("points.csv"));

        List<Evidence> degrees = new ArrayList<>();
        for (int degree = 0; degree <= 4; degree++) {
            Zhat zhat = Zhat.onThreads().withSeed(degree);
            degrees.add(zhat.evidence(polynomial.data("degree", degree).compile()));
        }

        List<Estimate> probabilities = Evidence.probabilities(degrees);
        for (int degree = 0; degree <= 4; degree++) {
            System.out.printf("degree %d: log Z %s, probability %.3f%n",
                    degree, degrees.get(degree).logZ(), probabilities.get(degree).value());
        }
    }
}
