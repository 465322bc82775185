package io.zhat.stan.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.zhat.api.Estimate;
import io.zhat.api.Laplace;
import io.zhat.api.Sampling;
import io.zhat.api.Zhat;
import io.zhat.model.BadInputException;
import io.zhat.model.Model;
import io.zhat.variate.Distribution;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StanTest {
    private static final String PROGRAM = """
            data { int N; array[N] int counts; matrix[N, 2] X; real shift; }
            parameters { real x; }
            model { target += x * (sum(counts) + X[1, 2] + shift); }
            """;

    private static double slope(Stan stan) {
        return stan.compile().newDensity().logDensity(new double[] {1});
    }

    @Test
    void arraysGiveTheirSizesAndMatricesGoByRows() {
        Stan stan = Stan.source(PROGRAM).data("counts", new int[] {1, 2}).data("X", new double[][] {{0, 10}, {20, 0}});
        assertThat(slope(stan.data("shift", 0.5))).isEqualTo(13.5);
        assertThat(slope(stan.json("{\"shift\": 1}"))).isEqualTo(14);
    }

    @Test
    void filesAreReadWithWhatTheyInclude(@TempDir Path folder) throws IOException {
        Files.writeString(folder.resolve("part.stan"), PROGRAM);
        Stan stan = Stan.file(Files.writeString(folder.resolve("main.stan"), "#include part.stan\n"))
                .data(Files.writeString(folder.resolve("counts.csv"), "counts,note\n5,a\n"))
                .data(Files.writeString(folder.resolve("rest.json"), "{\"X\": [[0, 1]], \"shift\": 2}"));
        assertThat(slope(stan)).isEqualTo(8);
        assertThatThrownBy(() -> stan.data(folder.resolve("absent.csv"))).hasMessageContaining("no such file");
    }

    @Test
    void faultsInTheDataAreNamed() {
        assertThatThrownBy(() -> Stan.source(PROGRAM).data("X", new double[][] {{1, 2}, {3}}))
                .hasMessageContaining("row 2 of X");
        assertThatThrownBy(() -> Stan.source(PROGRAM).data("shft", 1).compile())
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("shift");
    }

    @Test
    void laplaceAndProposalsWorkOnTheDeclaredScale() {
        Zhat zhat = Zhat.onThreads(1).withSeed(1);
        Model shares = Stan.source("parameters { simplex[3] p; } model { p ~ dirichlet([11, 21, 71]); }")
                .compile();
        Laplace laplace = zhat.laplace(shares);
        assertThat(laplace.mode("p[2]")).isCloseTo(0.2, within(1e-7));
        assertThat(laplace.covariance("p[1]", "p[3]")).isCloseTo(-0.1 * 0.7 / 100, within(1e-9));
        assertThatThrownBy(() -> zhat.sample(shares, Sampling.importance(Distribution.normal(0, 1))))
                .hasMessageContaining("tied together");

        Model half = Stan.source("parameters { real<lower=0> x; } model { x ~ normal(0, 1); }")
                .compile();
        Estimate mean = zhat.sample(half, Sampling.rejection(Distribution.normal(0, 1), 0))
                .mean("x");
        assertThat(mean.value()).isCloseTo(Math.sqrt(2 / Math.PI), within(4 * mean.standardError()));
    }
}
