package io.zhat.stan.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.zhat.model.BadInputException;
import io.zhat.stan.source.Sources;
import io.zhat.stan.tree.Program;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The line between programs that Stan refuses, those that it once took, and those that it takes. */
class FrontEndTest {
    @ParameterizedTest
    @CsvSource(delimiterString = " => ", quoteCharacter = '"', textBlock = """
        data { real var; } => var is a reserved word
        data { real reject; } => reject is a reserved word
        data { real y_lupdf; } => only the name of a function may end in _lupdf
        model { int n = 1__0; } => _ may stand only between two digits
        model { real x = 1._5; } => _ may stand only between two digits
        model { int n = -2147483648; } => too large for an int
        model { real x; x .*= 2; } => .*= is for containers; write *=
        model { matrix[2, 2] m; m[:][1] = [1, 2]; } => no index may follow a range
        model { array[2] int a; a[a[1]] = 1; } => no index on the left may read it
        model { array[2] int a; int i; (a[i], a[2]) = (1, 2); } => may assign to one part of a twice
        data { int<lower=0.5> n; } => the lower of n must be int
        functions { real f() return 1; } => the body of a function needs braces
        functions { real f() { return 1; } real f(); } => f() is already declared
        functions { real f() { return 1; } } model { real f; f = f(); } => hides the function
        functions { real square(real x) { return x; } } => Stan already has square(real)
        functions { real poisson_lcdf(int n, real x) { return x; } } => Stan already has poisson_lcdf(int, real)
        functions { real map_rect(real x) { return x; } } => cannot be overloaded
        functions { real f(int n) { for (i in 1:n) if (i > 2) return 1; } } => may reach its end
        functions { real f(int n) { while (1) { if (n) break; return 1; } } } => may reach its end
        functions { void f_lp(real x) { target += std_normal_lupdf(x); } } => std_normal_lupdf may stand only in model
        functions { int f(array[] real x, int a, int b) { return 1; } } model { target += reduce_sum(f, {1.0}, 1); } => needs a function that returns real
        functions { void a_jacobian() { jacobian += 1; } void b_jacobian() { a_jacobian(); } } model { b_jacobian(); } => b_jacobian changes the Jacobian
        """)
    void refusesWhatStanRefuses(String program, String message) {
        assertThatThrownBy(() -> FrontEnd.checkStrictly(Sources.of("m.stan", program)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", quoteCharacter = '"', textBlock = """
        data { real offset; } => the name offset (f:1) is now a reserved word
        model { if (0.5) {} } => a real x as a condition (f:1) is now x != 0
        functions { real log_jacobian(real x) { return x; } } model { target += log_jacobian(1); } => the ending of log_jacobian
        """)
    void warnsOfWhatStanOnceTook(String program, String warning) {
        assertThat(check(program).warnings()).singleElement().asString().contains(warning);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", quoteCharacter = '"', textBlock = """
        functions { real f(int n) { while (1) { for (i in 1:n) break; if (n) return 1; } } }
        functions { real max(real a, real b) { return a; } real loglogistic_lpdf(real y, real a, real b) { return y; } }
        model { real beta = beta(1, 2); int n = rising_factorial(2, 1_0); }
        model { array[2, 2] int a; int i; (a[i, 1], a[i][2]) = (1, 2); }
        """)
    void takesWithoutAWarning(String program) {
        assertThat(check(program).warnings()).isEmpty();
    }

    private static Program check(String program) {
        return FrontEnd.check(Sources.of("f", program));
    }
}
