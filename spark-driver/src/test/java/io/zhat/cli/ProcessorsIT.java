package io.zhat.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A JVM that uses none of its processor's own elementary functions, nor its widest vectors, stands in for another machine. */
class ProcessorsIT {
    private static final String OTHER_MACHINE =
            "-XX:+UnlockDiagnosticVMOptions -XX:-UseLibmIntrinsic -XX:MaxVectorSize=16";
    private static final String MANY_FUNCTIONS = """
            transformed data {
              vector[40] x;
              array[40] int y;
              for (n in 1:40) {
                x[n] = sin(n) + cbrt(gamma_rng(0.7, 1)) * tan(0.01 * n);
                y[n] = poisson_rng(exp(x[n]));
              }
            }
            parameters { real a; real<lower=0> b; real<lower=0, upper=1> p; }
            model {
              a ~ student_t(4, 0, 1);
              b ~ weibull(2.5, 1);
              p ~ beta(2, 3);
              y ~ poisson_log(cos(a) * p + pow(b, 0.3) * x);
              target += 0.1 * tanh(a) * log10(1 + b);
            }
            generated quantities {
              real u = beta_rng(b, 2);
              real g = gamma_rng(p, 1);
              real t = student_t_rng(5, a, b);
              real v = von_mises_rng(a, b);
              real l = lognormal_rng(a, p);
            }
            """;

    @ParameterizedTest
    @ValueSource(strings = {"sample", "evidence", "evidence --method smc --target-se 0.1", "laplace"})
    void anotherProcessorGivesTheSameBits(String command, @TempDir Path folder) throws Exception {
        List<Object> words = List.of(
                List.of(command.split(" ", -1)),
                Files.writeString(folder.resolve("model.stan"), MANY_FUNCTIONS),
                List.of("--seed", 1, "--master", "threads", "--no-report", "--out"));
        try (Script other = new Script(
                folder,
                Map.of("ZHAT_JAVA_OPTS", OTHER_MACHINE),
                List.of(Zhat.ROOT.resolve("scripts/zhat"), words, "there", "--json"))) {
            Runs.assertSame(other.finish().json(), Zhat.result(words, folder.resolve("here")));
        }
    }
}
