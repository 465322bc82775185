package io.zhat.benchmarks;

import io.zhat.api.Fit;
import io.zhat.api.Sampling;
import io.zhat.api.Zhat;
import io.zhat.diagnostics.Summary;
import io.zhat.model.Model;
import io.zhat.model.Variable;
import io.zhat.model.Warning;
import io.zhat.stan.StanModel;
import io.zhat.stan.source.Sources;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * Prints effective draws per gradient as a multiple of Stan's, for four chains of 1,000 draws. The arguments are a CSV
 * file of Stan's figures, a copy of posteriordb, the seed [1] and a pattern for the posteriors' names [all].
 */
public final class Efficiency {
    private Efficiency() {}

    public static void main(String[] arguments) throws IOException {
        Posteriordb database = new Posteriordb(arguments[1]);
        long seed = arguments.length > 2 ? Long.parseLong(arguments[2]) : 1;
        String pattern = arguments.length > 3 ? arguments[3] : ".*";
        List<String[]> rows = Files.readAllLines(Path.of(arguments[0])).stream()
                .filter(line -> !line.startsWith("#"))
                .skip(1)
                .map(line -> line.split(",", -1))
                .filter(row -> row[0].matches(pattern))
                .toList();
        Map<String, Double> ratios = new HashMap<>();
        System.out.println("  x Stan   bulk   tail  (effective draws per 1,000 gradients)");
        for (String[] row : rows) {
            Model model = StanModel.of(Sources.of(row[0], database.program(row[0])), database.data(row[0]), seed);
            String[] parameters = Variable.parametersOf(model.variables()).stream()
                    .map(Variable::name)
                    .toArray(String[]::new);
            Fit fit = Zhat.onThreads(1)
                    .withSeed(seed)
                    .sample(model, Sampling.nuts().chains(4).draws(1000).keep(parameters));
            double bulk = perEvaluation(fit, Summary::essBulk);
            ratios.put(row[0], bulk * Double.parseDouble(row[1]) / Double.parseDouble(row[2]));
            System.out.printf(
                    Locale.ROOT,
                    "%8.2f %6.1f %6.1f  %s %s%n",
                    ratios.get(row[0]),
                    1000 * bulk,
                    1000 * perEvaluation(fit, Summary::essTail),
                    row[0],
                    fit.warnings().stream()
                            .filter(Warning::unreliable)
                            .map(Warning::code)
                            .toList());
        }
        String worst =
                ratios.keySet().stream().min(Comparator.comparing(ratios::get)).orElseThrow();
        System.out.printf(
                Locale.ROOT,
                "%d posteriors: geometric mean %.1f, lowest %.2f on %s%n",
                ratios.size(),
                Math.exp(ratios.values().stream()
                        .mapToDouble(Math::log)
                        .average()
                        .orElseThrow()),
                ratios.get(worst),
                worst);
    }

    /** The few evaluations without a gradient, in the search for a start, count as gradients. */
    private static double perEvaluation(Fit fit, ToDoubleFunction<Summary> ess) {
        return fit.summaries().stream()
                        .mapToDouble(ess)
                        .filter(Double::isFinite)
                        .min()
                        .orElseThrow()
                / fit.evaluations();
    }
}
