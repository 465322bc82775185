package io.zhat.stan.matrix;

import io.zhat.stan.graph.Operator;
import io.zhat.stan.matrix.Multiplier.Layout;
import io.zhat.stan.value.Value;
import org.jspecify.annotations.Nullable;

/** C = A B, with B first among the inputs. A constant A belongs to the operator, and gets no derivative. */
final class ProductOperator implements Operator {
    private final int rows;
    private final int inner;
    private final int columns;
    private final double @Nullable [] constantLeft;

    private ProductOperator(int rows, int inner, int columns, double @Nullable [] constantLeft) {
        this.rows = rows;
        this.inner = inner;
        this.columns = columns;
        this.constantLeft = constantLeft;
    }

    static Value times(Value a, Value b) {
        if (b.isConstant() && !a.isConstant()) {
            return times(b.transposed(), a.transposed()).transposed();
        }
        if (!a.isConstant()) {
            return MatrixValues.apply(new ProductOperator(a.rows(), a.columns(), b.columns(), null), b, a)
                    .view(0, a.rows(), b.columns());
        }
        double[] left = a.toDoubles();
        // Two constants are multiplied once, and 0 times an infinity among them stays NaN.
        Operator operator = !b.isConstant() && SparseProductOperator.suits(left)
                ? new SparseProductOperator(a.rows(), a.columns(), b.columns(), left)
                : new ProductOperator(a.rows(), a.columns(), b.columns(), left);
        return MatrixValues.apply(operator, b).view(0, a.rows(), b.columns());
    }

    @Override
    public int outputs() {
        return Value.sizeOf(new int[] {rows, columns});
    }

    @Override
    public double cost(int inputs) {
        return 0.15 * rows * inner * columns + 2.0 * (inputs + outputs());
    }

    @Override
    public Workspace newWorkspace() {
        return new Scratch();
    }

    private final class Scratch implements Workspace {
        private final Layout a = Layout.byRows(constantLeft == null ? inner * columns : 0, inner);

        /** Of B and of C alike. */
        private final Layout wide = Layout.byRows(0, columns);

        private final Multiplier product = new Multiplier(rows, inner, columns, a, wide, wide);
        private final Multiplier toRight = new Multiplier(inner, rows, columns, a.transposed(), wide, wide);
        private final Multiplier toLeft = new Multiplier(rows, columns, inner, wide, wide.transposed(), a);

        @Override
        public void forward(double[] in, double[] out) {
            product.multiply(constantLeft == null ? in : constantLeft, in, out);
        }

        @Override
        public void backward(double[] in, double[] out, double[] outAdjoint, double[] inAdjoint) {

            toRight.add(constantLeft == null ? in : constantLeft, outAdjoint, inAdjoint);
            if (constantLeft == null) {
                toLeft.add(outAdjoint, in, inAdjoint);
            }
        }
    }
}
