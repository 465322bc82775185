package io.zhat.summary;

import static org.assertj.core.api.Assertions.assertThat;

import io.zhat.diagnostics.Summary;
import io.zhat.model.Variable;
import io.zhat.stan.data.Labels;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SummaryTableTest {
    private static Summary summary(String name, double mean, double sd, double rhat, double ess) {
        return new Summary(
                name,
                mean,
                sd,
                sd / Math.sqrt(ess),
                mean - 1.6 * sd,
                mean,
                mean + 1.6 * sd,
                rhat,
                ess,
                ess,
                Double.NaN,
                Double.NaN,
                Double.NaN,
                "");
    }

    private static String render(List<Summary> summaries) {
        return SummaryTable.render(summaries, List.of(), false, Labels.NONE);
    }

    @Test
    void noParameterGivesWayToAGeneratedQuantity() {
        List<Variable> variables = List.of(
                Variable.parameter("z", 30),
                new Variable("log_lik", List.of(100), Variable.Role.TRANSFORMED, false),
                new Variable("y_rep", List.of(100), Variable.Role.GENERATED, false));
        List<Summary> all = variables.stream()
                .flatMap(variable -> IntStream.range(0, variable.size()).mapToObj(variable::elementName))
                .map(name -> summary(name, 0, 1, 1, name.startsWith("log") ? 900 : 1000))
                .toList();
        assertThat(SummaryTable.render(all, variables, false, Labels.NONE))
                .contains("z[30]", "y_rep[1]")
                .doesNotContain("log_lik");
        assertThat(SummaryTable.render(all, variables, true, Labels.NONE))
                .contains("y_rep[24]")
                .doesNotContain("z[");
    }

    @Test
    void digitsFollowTheSpreadAndPointsLineUp() {
        assertThat(render(List.of(
                        summary("mu", 4.4123, 3.3, 1.0004, 4000),
                        summary("offset", 1000000.0312, 0.1, 1.02, 100),
                        summary("fixed", 2, 0, Double.NaN, Double.NaN))))
                .isEqualTo("""
                        variable         mean   mcse     sd          5%          50%          95%   rhat  ess_bulk  ess_tail
                        mu              4.41   0.05   3.30       -0.87         4.41         9.69   1.000      4000      4000
                        offset    1000000.031  0.010  0.100  999999.871  1000000.031  1000000.191  1.020       100       100
                        fixed           2      -      0           2            2            2      -             -         -
                        """);
    }

    @Test
    void extremeNumbersTakeExponents() {
        assertThat(render(List.of(
                        summary("tiny", 1.23456e-20, 1e-21, 1, 400), summary("huge", 1.23456e30, 2e29, 1, 400))))
                .contains("1.235e-20", "1.235e+30");
    }

    @Test
    void ofManyVariablesItShowsTheWorstAndEveryScalar() {
        List<Summary> many = new ArrayList<>();
        for (int i = 1; i <= 10_000; i++) {
            many.add(summary("z[" + i + "]", 0, 1, i == 7000 ? 1.3 : 1, i == 9000 ? 50 : 1000));
        }
        many.add(summary("tau\033[2J", 1, 1, 1, 2000));
        String table = render(many);
        assertThat(table)
                .contains("z[1] ", "z[7000]", "z[9000]", "tau?[2J", "24 of 10001 variables")
                .hasLineCount(26);
    }
}
