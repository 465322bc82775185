package io.zhat.stan;

import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes a random valid program, with branches, loops, jumps, indexing, tuples, complex numbers and calls that depend on the parameters. */
final class RandomProgram {
    private static final int GROUPS = 3;

    private final Random random;
    private final int rows;
    private int names;

    RandomProgram(long seed) {
        random = new Random(seed * 0x9E3779B97F4A7C15L);
        rows = random.nextBoolean() ? 1 + random.nextInt(12) : 1 + random.nextInt(300);
    }

    String data() {
        return "{\"N\": " + rows + ", \"K\": " + GROUPS
                + ", \"y\": " + random.doubles(rows, -2, 2).boxed().toList()
                + ", \"g\": " + random.ints(rows, 1, GROUPS + 1).boxed().toList()
                + ", \"X\": "
                + Stream.generate(() -> random.doubles(GROUPS, -1, 1).boxed().toList())
                        .limit(rows)
                        .toList() + "}";
    }

    String text() {
        return """
                functions {
                  real soft(real u, real v) { if (u > v) return log1p(u - v); for (i in 1:2) if (u * i < -1) return v; return u * v; }
                  tuple(real, complex) turn(real u, complex z) { if (u < 0.321) return (get_real(z), u); return (u, z * polar(1, u)); }
                  real series(real u) { real sum = 1, term = 1; for (k in 1:99) { term *= u / k; sum += term; if (abs(term) < 1e-9) return sum; } return 0; }
                  real fold(real u) { if (u < 1.0123) return u; return 0.9 * fold(u / 2); }
                  int cell(real u, int count) { return 1 + to_int(0.999 * count * inv_logit(u + 0.0123)); }
                  real head_sum(vector x, real u) { vector[cell(u, rows(x))] first; for (k in 1:rows(first)) first[k] = sin(x[k]); return mean(first); }
                }
                data { int N; int K; vector[N] y; array[N] int g; matrix[N, K] X; }
                parameters { real a; real<lower=0> s; vector[K] b; real<lower=0, upper=1> p; }
                model {
                  vector[N] v = X * b;
                  real t = a;
                  complex z = p + 1i;
                  array[K] tuple(real, complex_vector[2]) r = rep_array((s, [a, 1i]'), K);
                """
                + Stream.generate(() -> statement(3, null))
                        .limit(2 + random.nextInt(4))
                        .collect(Collectors.joining("\n"))
                + "\ntarget += sin(t) + get_real(z * sum(r[1].2 + r[2].2)) + r[3].1;\ny ~ normal(v, s);\n}";
    }

    /** {@code row} is the counter of the enclosing loop over the rows, if there is one. */
    private String statement(int depth, @Nullable String row) {
        String element = "v[" + (row == null ? "N" : row) + "]";
        return switch (random.nextInt(depth == 0 ? 7 : 17)) {
            case 0 -> "target += " + scalar(3, row) + ";";
            case 1 -> "t = tanh(" + scalar(2, row) + ");";
            case 2 -> element + " = atan(" + scalar(3, row) + ");";
            case 3 ->
                scalar(2, row) + " ~ " + pick("normal", "cauchy", "logistic") + "(" + scalar(1, row) + ", s + 0.5);";
            case 4 ->
                row == null
                        ? pick(
                                "v = v .* y + b[g];",
                                "v[2:N] = v[1:(N - 1)] * p;",
                                "v += inv_logit(v) * t;",
                                "target += log_sum_exp(v);",
                                "v[g[1] > N ? 1 : g[1]] -= s;")
                        : "if (" + condition(row) + ") " + pick("continue;", "continue;", "break;");
            case 5 -> "target += log_mix(p, " + scalar(2, row) + ", " + scalar(2, row) + ");";
            case 6 ->
                pick(
                        "(t, z) = turn(tanh(" + scalar(2, row) + "), z);",
                        "z = exp(1i * " + scalar(2, row) + ") / (2 + norm(z));",
                        "r[g[" + (row == null ? "1" : row) + "]].2[2] = z;",
                        "r[1] = " + condition(row) + " ? r[2] : (t, fft([z, p]'));",
                        "r[2:3] = reverse(r[1:2]);",
                        "r[2].1 = " + "atan(" + scalar(2, row) + ");",
                        "while (norm(z) > 0.777) (z, r[3].1) = (z * 0.6i, get_real(z));");
            case 7 ->
                "if (" + condition(row) + ") { " + statement(depth - 1, row) + " } else { " + statement(depth - 1, row)
                        + " }";
            case 8 ->
                "{ real w" + ++names + " = 1 + abs(t); while (w" + names + " > 1.2) w" + names + " *= 0.7; t = w"
                        + names + "; }";
            case 12 -> {
                String left = "w" + ++names;
                yield "{ real " + left + " = 1.9 + sin(" + scalar(1, row) + "); while (" + left + " > 1.0123) { " + left
                        + " *= 0.6; " + statement(depth - 1, row) + " } }";
            }
            case 9 -> {
                String counter = "i" + ++names;
                yield "for (" + counter + " in 1:cell(" + scalar(1, row) + ", 3)) { t = sin(t + b[" + counter + "]); "
                        + statement(depth - 1, row) + " }";
            }
            case 10 -> "{ int at = cell(" + scalar(1, row) + ", N); v[at] = sin(" + scalar(1, row) + "); }";
            case 11 -> {
                String bound = "n" + ++names;
                yield "{ int " + bound + " = 3; for (i" + names + " in 1:" + bound + ") { if (" + condition(row) + ") "
                        + bound + " -= 1; " + statement(depth - 1, row) + " } }";
            }
            default -> {
                String counter = "i" + ++names;
                String inner = row == null ? counter : row;
                yield "for (" + counter + " in 1:" + (row == null ? "N" : "2") + ") { " + statement(depth - 1, inner)
                        + " " + statement(depth - 1, inner) + " }";
            }
        };
    }

    private String condition(@Nullable String row) {
        // The odd threshold keeps equal sides, where rounding would decide, out of the comparison.
        String comparison = scalar(1, row) + pick(" < ", " >= ") + scalar(1, row) + " + 0.1234567";
        return random.nextInt(4) > 0 ? comparison : "(" + comparison + pick(" && ", " || ") + condition(row) + ")";
    }

    private String scalar(int depth, @Nullable String row) {
        String n = row == null ? "1" : row;
        return switch (depth == 0 ? 0 : random.nextInt(10)) {
            case 0 ->
                pick(
                        "a",
                        "s",
                        "p",
                        "t",
                        "b[2]",
                        "get_imag(z)",
                        "r[g[" + n + "]].1",
                        "0.75",
                        "y[" + n + "]",
                        "v[" + n + "]",
                        "b[g[" + n + "]]",
                        "v[max(1, " + n + " - 1)]",
                        "(X[" + n + "] * b)");
            case 1, 2, 3 -> "(" + scalar(depth - 1, row) + pick(" + ", " - ", " * ") + scalar(depth - 1, row) + ")";
            case 4 ->
                pick("sin", "inv_logit", "log1p_exp", "square", "-", "Phi", "tanh") + "(" + scalar(depth - 1, row)
                        + ")";
            case 5 -> pick("log", "sqrt", "lgamma", "inv") + "(1.5 + square(" + scalar(depth - 1, row) + "))";
            case 6 -> "(" + condition(row) + " ? " + scalar(depth - 1, row) + " : " + scalar(depth - 1, row) + ")";
            case 7 -> "(a > 0 ? log(a) : sqrt(-a))";
            case 8 ->
                pick(
                                "series(sin(#))",
                                "fold(4 * inv_logit(#))",
                                "b[cell(#, K)]",
                                "v[cell(#, N)]",
                                "X[cell(#, N), 2]",
                                "head_sum(b, #)",
                                "sum(b[1:cell(#, K)])")
                        .replace("#", scalar(depth - 1, row));
            default -> "soft(" + scalar(depth - 1, row) + " + 0.0123, " + scalar(depth - 1, row) + ")";
        };
    }

    private String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
