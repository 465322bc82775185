package io.zhat.stan.transform;

import io.zhat.stan.graph.Checks;
import io.zhat.stan.graph.Real;
import io.zhat.stan.matrix.MatrixChecks;
import io.zhat.stan.matrix.MatrixValues;
import io.zhat.stan.tree.Constraint;
import io.zhat.stan.value.Value;
import java.util.Arrays;
import java.util.function.Consumer;

/** An array, perhaps with no axes, of vectors or matrices that each have one {@link Structure}. */
final class StructuredTransform implements Transform {
    private final int[] shape;
    private final int[] arrayShape;
    private final int[] itemShape;
    private final int count;
    private final Structure structure;

    StructuredTransform(Constraint.Kind kind, int[] shape) {
        int arrayRank = shape.length - itemRank(kind);
        this.shape = shape.clone();
        arrayShape = Arrays.copyOf(shape, arrayRank);
        itemShape = Arrays.copyOfRange(shape, arrayRank, shape.length);
        count = Value.sizeOf(arrayShape);
        Value.sizeOf(shape);
        structure = structure(kind, itemShape[0], itemShape[itemShape.length - 1]);
    }

    int dimension() {
        Checks.require(
                count == 0 || structure.dimension() >= 0,
                () -> "this constrained type cannot have the size " + Arrays.toString(itemShape));
        return count * structure.dimension();
    }

    @Override
    public Value constrain(Real[] free, Consumer<Real> logJacobian) {
        Value all = Value.of(free);
        int each = structure.dimension();
        Value[] items = new Value[count];
        Arrays.setAll(items, i -> structure.constrain(all.view(i * each, each), logJacobian));
        return MatrixValues.concatenate(items).view(0, shape);
    }

    @Override
    public Real[] free(Value value) {
        Value[] items = new Value[count];
        Arrays.setAll(items, i -> structure.free(item(value, i)));
        return MatrixValues.concatenate(items).toReals();
    }

    @Override
    public void check(String name, Value value) {
        for (int i = 0; i < count; i++) {
            structure.check(MatrixChecks.element(name, arrayShape, i), item(value, i));
        }
    }

    private Value item(Value value, int index) {
        return value.view(index * Value.sizeOf(itemShape), itemShape);
    }

    private static int itemRank(Constraint.Kind kind) {
        return switch (kind) {
            case ORDERED, POSITIVE_ORDERED, SIMPLEX, UNIT_VECTOR, SUM_TO_ZERO_VECTOR -> 1;
            case SUM_TO_ZERO_MATRIX,
                    COLUMN_STOCHASTIC_MATRIX,
                    ROW_STOCHASTIC_MATRIX,
                    CORR_MATRIX,
                    COV_MATRIX,
                    CHOLESKY_FACTOR_CORR,
                    CHOLESKY_FACTOR_COV -> 2;
            case ELEMENTWISE -> 0;
        };
    }

    private static Structure structure(Constraint.Kind kind, int rows, int columns) {
        return switch (kind) {
            case ORDERED -> new Ordered(rows, false);
            case POSITIVE_ORDERED -> new Ordered(rows, true);
            case SIMPLEX -> new Simplex(rows);
            case UNIT_VECTOR -> new UnitVector(rows);
            case SUM_TO_ZERO_VECTOR -> new SumToZero(rows);
            case SUM_TO_ZERO_MATRIX -> new SumToZeroMatrix(rows, columns);
            case COLUMN_STOCHASTIC_MATRIX -> new Stochastic(columns, rows, true);
            case ROW_STOCHASTIC_MATRIX -> new Stochastic(rows, columns, false);
            case CORR_MATRIX -> new Correlation(rows, false);
            case CHOLESKY_FACTOR_CORR -> new Correlation(rows, true);
            case COV_MATRIX -> new Covariance(rows);
            case CHOLESKY_FACTOR_COV -> new CovarianceFactor(rows, columns);
            case ELEMENTWISE -> throw new IllegalArgumentException("bounds have no items");
        };
    }
}
