package io.zhat.stan.prior;

import io.zhat.model.PriorCorrection;
import io.zhat.model.Warning;
import io.zhat.stan.eval.PriorTrace;
import io.zhat.stan.source.Span;
import io.zhat.stan.tree.Constraint;
import io.zhat.stan.tree.Expression;
import io.zhat.stan.value.Type;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tells what is wrong with a prior, and what to write. */
final class PriorWarnings {
    private PriorWarnings() {}

    static Warning improper(List<Site> sites) {
        return new Warning(
                "improper_prior",
                "There is no proper prior for " + names(sites)
                        + ", so log Z has an arbitrary constant, or is infinite, and gives no Bayes factor. Add a prior, such as "
                        + example(sites.get(0)) + " with a scale that suits the problem.",
                true);
    }

    static Warning unverified(List<Site> sites) {
        return new Warning(
                "improper_prior",
                "zhat cannot tell whether the prior integrates to one, since that of " + names(sites)
                        + " is not one statement of a library distribution."
                        + " log Z is the integral of the density as written; it is the evidence only if the prior does.",
                false);
    }

    /** {@code correctable} tells whether the model as a whole has a {@link PriorCorrection}. */
    static Warning truncated(MissingNormaliser cut, boolean unreliable, boolean correctable) {
        DoubleSummaryStatistics shift = cut.shifts();
        boolean constant = cut.isConstant();
        PriorTrace.Score score = cut.score;
        Site site = cut.site;
        String cause = score == null
                ? site.name() + " " + at(site.declaration.span())
                        + " has no prior, and the flat density that it gets is not normalised"
                : "The "
                        + (site.isOrdered() || !site.isScalar()
                                ? "type of " + site.name() + " cuts"
                                : "bounds of " + site.name() + " cut")
                        + " its prior " + at(score.call().span()) + ", and nothing makes up for that";
        String amount = constant
                ? (cut.se > 0 ? "about " : "")
                        + format("%.3f", Math.abs(shift.getAverage()))
                        + (shift.getAverage() < 0 ? " too low" : " too high")
                : "off by an amount that depends on other parameters (" + format("%.3g", shift.getMin()) + " to "
                        + format("%.3g", shift.getMax()) + " in some draws of the prior)";
        List<String> remedies = new ArrayList<>();
        rewritten(cut)
                .ifPresent(line ->
                        remedies.add((score == null ? "add the line \"" : "write the prior as \"") + line + "\""));
        if (constant) {
            remedies.add(
                    "add the line \"target += " + format(cut.se > 0 ? "%.2f" : "%.6f", -shift.getAverage()) + ";\"");
        } else if (remedies.isEmpty()) {
            remedies.add("subtract the log of the prior's mass within the bounds from the target");
        }
        return new Warning(
                PriorCorrection.WARNING,
                cause + ": as evidence, log Z is " + amount + ". In the model block, " + String.join(" or ", remedies)
                        + (correctable ? ". Or let --normalise-priors add the constant." : "."),
                unreliable);
    }

    /** Returns a statement that is normalised by itself, where the declaration is simple enough for one. */
    private static Optional<String> rewritten(MissingNormaliser cut) {
        Site site = cut.site;
        Constraint constraint = site.declaration.constraint();
        Type type = site.declaration.symbol().type();
        PriorTrace.Score score = cut.score;
        if (score == null && !site.isScalar()) {
            String flat = site.kind == Constraint.Kind.SIMPLEX ? "rep_vector(1, " + site.value.size() + ")" : "1";
            return JointLaw.flatName(site)
                    .filter(unused -> type.arrayRank() == 0)
                    .map(name -> site.name() + " ~ " + name + "(" + flat + ");");
        } else if (score == null) {
            return Optional.of(site.name() + " ~ uniform(" + text(constraint.lower()) + ", " + text(constraint.upper())
                            + ");")
                    .filter(unused -> type.rank() <= 1);
        } else if (site.isOrdered()
                || !site.isScalar()
                || cut.se > 0
                || Stream.of(constraint.lower(), constraint.upper())
                        .anyMatch(bound -> bound != null && !bound.type().isScalar())) {
            return Optional.empty();
        }
        List<Expression> arguments = score.call().arguments();
        return Optional.of(text(arguments.get(0)) + " ~ " + score.distribution()
                + arguments.stream().skip(1).map(PriorWarnings::text).collect(Collectors.joining(", ", "(", ")"))
                + " T["
                + text(constraint.lower()) + ", " + text(constraint.upper()) + "];");
    }

    private static String example(Site site) {
        return switch (site.kind) {
            case COV_MATRIX -> "inv_wishart";
            case CHOLESKY_FACTOR_COV -> "inv_wishart_cholesky";
            default -> site.lower.is(0) && !site.isOrdered() ? "exponential(0.1)" : "normal(0, 10)";
        };
    }

    private static String names(List<Site> sites) {
        return sites.stream()
                .map(site -> site.declaration)
                .distinct()
                .sorted(Comparator.comparingInt(
                        declaration -> declaration.symbol().slot()))
                .map(declaration -> declaration.symbol().name() + " " + at(declaration.span()))
                .collect(Collectors.joining(", "));
    }

    private static String at(Span span) {
        return "(" + span.source().name() + ":" + span.line() + ")";
    }

    private static String text(@Nullable Expression expression) {
        return expression == null ? "" : expression.span().text().replaceAll("\\s+", " ");
    }

    private static String format(String pattern, double number) {
        return String.format(Locale.ROOT, pattern, number);
    }
}
