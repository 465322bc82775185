package io.zhat.rows;

import io.zhat.model.Model;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;

/**
 * A model whose log density is that of {@link #rest} plus a term for each row. The terms see a point only through its
 * <em>features</em>: its coordinates, or fewer numbers that stand for some of them, such as the group effects of a
 * non-centred model. It is immutable, and what a {@code new...} method gives belongs to one thread.
 */
public interface RowModel extends Serializable {
    /** Marks a digest that was summed over blocks. That of a whole model is of another kind. */
    String DIGEST = "rows:";

    /** The map from coordinates to features. */
    interface FeatureMap {
        /** Overwrites {@code features}, and returns false if the point is invalid. */
        boolean forward(double[] point, double[] features);

        /** Adds to {@code gradient} what a gradient by the features comes to at the last point. */
        void backward(double[] byFeatures, double[] gradient);
    }

    /** The terms of the rows. */
    interface RowSum {
        /**
         * Returns for each vector of features the sum of the block's terms, which is NaN if a row rejects it, and then,
         * if asked, the gradient of that sum. The result for one vector does not depend on the others.
         */
        double[][] over(RowBlock block, double[][] features, boolean withGradient);
    }

    /** Returns the model without its rows: the priors, the transforms, and what each draw reports. */
    Model rest();

    /** Returns the names of the variables that draws leave out, since they depend on the rows. */
    List<String> unreported();

    /** Returns a digest of the observations in the rows, which begins with {@link #DIGEST}, if they have any. */
    Optional<String> observationsDigest();

    int features();

    FeatureMap newFeatureMap();

    RowSum newRowSum();

    /** Returns roughly the nanoseconds of one row's term and gradient at one point, as a count of operations. */
    double rowCost();

    /** Returns, in words for the user, why the term of a row with these cells is not finite at {@code point}. */
    Optional<String> explain(double[] point, double[] cells);
}
