package io.zhat.stan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.zhat.model.Warning;
import io.zhat.stan.check.FrontEnd;
import io.zhat.stan.data.DataSet;
import io.zhat.stan.source.Sources;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Programs that Stan refuses, but that release 0.1.0 ran. They keep their meaning. */
class LeniencyTest {
    @ParameterizedTest
    @CsvSource(delimiter = '@', quoteCharacter = '`', textBlock = """
            @ real var = 3; target += var;                                           @ 3
            @ real x = 6; x ./= 2; target += x;                                      @ 3
            @ array[2] int k = {2, 1}; k[k[1]] = 3; target += k[2];                  @ 3
            @ vector[3] v = zeros_vector(3); v[2:3][1] = 3; target += v[2];          @ 3
            @ target += 0__3;                                                        @ 3
            @ target += -2147483648;                                                 @ -2147483648
            @ real a_lupdf = 3; target += a_lupdf;                                   @ 3
            @ target += round(falling_factorial(3.0, 2.0));                          @ 6
            real f() return 3;                       @ target += f();                @ 3
            real f(); real f(); real f() {return 3;} @ target += f();                @ 3
            real f() {return 1;}                     @ real f = 2; target += f + f();@ 3
            real square(real x) {return 3;}          @ target += square(5.0);        @ 3
            real f(int n) {while (n) if (n) return 3;} @ target += f(1);               @ 3
            int f(array[] real a, int i, int j) {return j - i + 1;} @ target += reduce_sum(f, {1.0, 2, 3}, 1); @ 3
            void f_lp() {target += 3 + 0 * normal_lupdf(1 | 0, 1);} @ f_lp();        @ 3
            """)
    void itRunsWithAWarningAndOnlyCheckRefusesIt(String functions, String statements, double target) {
        Sources sources = Sources.of(
                "m.stan", "functions {" + (functions == null ? "" : functions) + "} model {" + statements + "}");
        StanModel model = StanModel.of(sources, DataSet.EMPTY, 0);
        assertThat(model.newDensity().logDensity(new double[0])).isEqualTo(target);
        assertThat(model.warnings()).extracting(Warning::code).contains("invalid_stan");
        assertThatThrownBy(() -> FrontEnd.checkStrictly(sources))
                .hasMessageContainingAll("m.stan:1", "Stan refuses this");
    }
}
