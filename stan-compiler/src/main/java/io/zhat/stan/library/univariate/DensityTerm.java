package io.zhat.stan.library.univariate;

import io.zhat.stan.graph.Real;
import io.zhat.stan.library.special.Logs;
import java.util.List;
import java.util.function.BinaryOperator;

/**
 * A term of a log density, which names the arguments that it uses. A vectorised call computes a term of scalars once,
 * and takes a factor of scalars out of the sum over rows.
 */
sealed interface DensityTerm {
    Real sumOver(VectorisedArguments rows);

    /** {@code arguments} lists the names of the formula's arguments, with spaces between them. */
    static Factor term(String arguments, Formula.Of1<Real> formula) {
        return new Factor(arguments, formula);
    }

    static Factor term(String arguments, Formula.Of2<Real> formula) {
        return new Factor(arguments, formula);
    }

    static Factor term(String arguments, Formula.Of3<Real> formula) {
        return new Factor(arguments, formula);
    }

    static Factor term(String arguments, Formula.Of4<Real> formula) {
        return new Factor(arguments, formula);
    }

    /** Returns a term that is one of the arguments. */
    static Factor term(String argument) {
        return new Factor(argument, x -> x[0]);
    }

    record Factor(List<String> arguments, Formula<Real> formula) implements DensityTerm {
        Factor(String arguments, Formula<Real> formula) {
            this(List.of(arguments.split(" ", -1)), formula);
        }

        DensityTerm times(Factor other) {
            return new Product(this, other, (a, b) -> a.times(b));
        }

        /** Returns the product with a logarithm, where 0 times the logarithm of 0 is 0. */
        DensityTerm weighting(Factor log) {
            return new Product(this, log, Logs::weighted);
        }

        @Override
        public Real sumOver(VectorisedArguments rows) {
            VectorisedArguments used = rows.only(arguments);
            Real sum = used.sum(i -> formula.at(used.row(i)));
            return used.count() == rows.count() ? sum : sum.times(rows.count());
        }
    }

    record Product(Factor left, Factor right, BinaryOperator<Real> multiply) implements DensityTerm {
        @Override
        public Real sumOver(VectorisedArguments rows) {
            VectorisedArguments leftRows = rows.only(left.arguments());
            VectorisedArguments rightRows = rows.only(right.arguments());
            if (leftRows.isScalar()) {
                return multiply.apply(left.sumOver(leftRows), right.sumOver(rows));
            }
            if (rightRows.isScalar()) {
                return multiply.apply(left.sumOver(rows), right.sumOver(rightRows));
            }
            return rows.sum(i -> multiply.apply(
                    left.formula().at(leftRows.row(i)), right.formula().at(rightRows.row(i))));
        }
    }
}
