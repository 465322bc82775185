package io.zhat.stan.shard;

import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes a random program for {@link RowData}. Most are sums over rows; the others have a slip that may join rows. */
final class RandomRowProgram {
    private final Random random;
    private final boolean slips;
    private int names;

    RandomRowProgram(long seed) {
        random = new Random(seed * 0x9E3779B97F4A7C15L);
        slips = seed % 3 == 0;
    }

    boolean mayJoinRows() {
        return slips;
    }

    String text() {
        return """
                functions {
                  real soft(real u, real v) { if (u > v) return log1p(u - v); return u * v; }
                  vector bent(vector u, real c) { vector[rows(u)] r; for (i in 1:rows(u)) r[i] = soft(u[i], c); return r; }
                  real score(vector u, real c) { if (c > 0) return c; return c * sum(u) - 1; }
                }
                transformed data { vector[N] c = y - mean(y); real most = max(w .* c); }
                parameters { real a; real<lower=0> s; vector[K] b; vector[J] e; }
                model {
                  vector[N] v = X * b; real t = a; real total = s;
                """
                + Stream.generate(() -> statement(2))
                        .limit(2 + random.nextInt(4))
                        .collect(Collectors.joining("\n"))
                + "\ntarget += total + sin(t);\ny ~ normal(v, s);\n}";
    }

    private String statement(int depth) {
        if (slips && random.nextInt(8) == 0) {
            return pick("t = sin(total);", "v = reverse(v);", "v[1] = a;", "t = mean(v);", "v *= total / 100;");
        }
        return switch (random.nextInt(depth == 0 ? 6 : 10)) {
            case 0 -> "v = atan(" + column(2) + ");";
            case 1 -> "t = tanh(" + scalar(2, null) + ");";
            case 2 -> column(2) + " ~ " + pick("normal", "logistic") + "(" + pick(column(1), "t") + ", s + 0.5);";
            case 3 -> "total " + pick("+=", "-=", "=") + " " + sum(2) + ";";
            case 4 -> "target += " + pick(sum(2), column(2), scalar(2, null)) + ";";
            case 5 -> "total *= " + scalar(0, null) + ";";
            case 6 ->
                "if (" + condition(null) + ") { " + statement(depth - 1) + " } else { " + statement(depth - 1) + " }";
            case 7 -> "for (k" + ++names + " in 1:2) { " + statement(depth - 1) + " }";
            default -> {
                String row = "n" + ++names;
                yield "for (" + row + " in 1:N) { " + ofRow(2, row) + " " + ofRow(2, row) + " }";
            }
        };
    }

    private String ofRow(int depth, String row) {
        if (slips && random.nextInt(8) == 0) {
            return pick("t = y[" + row + "];", "t += 0.1;", "v[" + row + "] = total;", "if (z[" + row + "]) break;");
        }
        return switch (random.nextInt(depth == 0 ? 5 : 7)) {
            case 0 -> "v[" + row + "] = atan(" + scalar(3, row) + ");";
            case 1 -> "target += " + scalar(3, row) + ";";
            case 2 -> "total += " + scalar(2, row) + ";";
            case 3 -> scalar(2, row) + " ~ cauchy(" + scalar(1, row) + ", s + 0.5);";
            case 4 -> "if (" + condition(row) + ") continue;";
            default ->
                "if (" + condition(row) + ") { " + ofRow(depth - 1, row) + " } else { " + ofRow(depth - 1, row) + " }";
        };
    }

    private String sum(int depth) {
        return switch (random.nextInt(depth == 0 ? 3 : 7)) {
            case 0 -> pick("sum", "mean", "dot_self") + "(" + column(1) + ")";
            case 1 -> "logistic_lccdf(" + column(1) + " | t, s)";
            case 2 -> "score(" + column(1) + ", " + scalar(1, null) + ")";
            case 3 -> "(" + scalar(1, null) + pick(" + ", " - ", " * ") + sum(depth - 1) + ")";
            case 4 -> "(" + sum(depth - 1) + " - " + sum(depth - 1) + ")";
            case 5 -> "(" + sum(depth - 1) + " / (1 + s))";
            default -> "(" + condition(null) + " ? " + sum(depth - 1) + " : " + scalar(1, null) + ")";
        };
    }

    private String column(int depth) {
        return switch (depth == 0 ? 0 : random.nextInt(6)) {
            case 0 -> pick("v", "y", "c", "e[g]", "(s * e)[g]", "(X * b)", "X[:, 2]", "level[g]", "rep_vector(t, N)");
            case 1, 2 -> "(" + column(depth - 1) + pick(" + ", " - ", " .* ") + column(depth - 1) + ")";
            case 3 -> "(" + scalar(1, null) + pick(" + ", " - ", " * ") + column(depth - 1) + ")";
            case 4 -> pick("sin", "inv_logit", "log1p_exp", "square", "-") + "(" + column(depth - 1) + ")";
            default -> "bent(" + column(depth - 1) + ", " + scalar(0, null) + " + 0.0123)";
        };
    }

    /** The odd threshold keeps equal sides, where rounding would decide, out of the comparison. */
    private String condition(@Nullable String row) {
        return scalar(1, row) + pick(" < ", " >= ") + scalar(1, row) + " + 0.1234567";
    }

    private String scalar(int depth, @Nullable String row) {
        return switch (depth == 0 ? random.nextInt(2) : random.nextInt(9)) {
            case 0 -> pick("a", "s", "t", "b[2]", "0.75", "most", "sd(y)");
            case 1, 2 ->
                row == null
                        ? pick("a", "e[1]")
                        : pick("y[n]", "v[n]", "c[n]", "e[g[n]]", "(X[n] * b)", "X[n, 1 + z[n]]", "counts[n]")
                                .replace("[n", "[" + row);
            case 3, 4 -> "(" + scalar(depth - 1, row) + pick(" + ", " - ", " * ") + scalar(depth - 1, row) + ")";
            case 5 -> pick("sin", "inv_logit", "log1p_exp", "Phi", "tanh") + "(" + scalar(depth - 1, row) + ")";
            case 6 -> pick("log", "sqrt", "lgamma", "inv") + "(1.5 + square(" + scalar(depth - 1, row) + "))";
            case 7 -> "($ > 0 ? log($) : sqrt(1 - $))".replace("$", scalar(0, row));
            default -> "soft(" + scalar(depth - 1, row) + " + 0.0123, " + scalar(depth - 1, row) + ")";
        };
    }

    private String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
