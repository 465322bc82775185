package io.zhat.stan.matrix;

import io.zhat.simd.Simd;
import io.zhat.stan.graph.Operator;
import io.zhat.stan.value.Value;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** C = A B. A constant factor belongs to the operator, and so is neither copied nor given a derivative. */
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
        boolean constant = a.isConstant();
        Operator operator = new ProductOperator(a.rows(), a.columns(), b.columns(), constant ? a.toDoubles() : null);
        return (constant ? Matrices.apply(operator, b) : Matrices.apply(operator, b, a)).view(0, a.rows(), b.columns());
    }

    @Override
    public int outputs() {
        return Value.sizeOf(new int[] {rows, columns});
    }

    @Override
    public double cost(int inputs) {
        return 0.3 * rows * inner * columns + inputs + outputs();
    }

    @Override
    public Workspace newWorkspace() {
        int leftStart = constantLeft == null ? inner * columns : 0;
        return new Workspace() {
            @Override
            public void forward(double[] in, double[] out) {
                double[] left = constantLeft == null ? in : constantLeft;
                Arrays.fill(out, 0);
                for (int i = 0; i < rows; i++) {
                    Simd.addRows(left, leftStart + i * inner, inner, in, 0, columns, out, i * columns, columns);
                }
            }

            @Override
            public void backward(double[] in, double[] out, double[] outAdjoint, double[] inAdjoint) {
                double[] left = constantLeft == null ? in : constantLeft;
                for (int i = 0; i < rows; i++) {
                    for (int k = 0; k < inner; k++) {
                        int entry = leftStart + i * inner + k;
                        Simd.axpy(left[entry], outAdjoint, i * columns, inAdjoint, k * columns, columns);
                        if (constantLeft == null) {
                            inAdjoint[entry] += Simd.dot(outAdjoint, i * columns, in, k * columns, columns);
                        }
                    }
                }
            }
        };
    }
}
