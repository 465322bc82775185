package io.zhat.stan.shard;

import io.zhat.stan.function.Builtin;
import io.zhat.stan.function.Call;
import io.zhat.stan.graph.Checks;
import io.zhat.stan.graph.Real;
import io.zhat.stan.source.Span;
import io.zhat.stan.tree.Callee;
import io.zhat.stan.tree.Expression;
import io.zhat.stan.tree.Index;
import io.zhat.stan.value.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/** Indexes and categories that come from a row, and are therefore unknown while its term is traced. */
final class Gather {
    private final RowTrace trace;

    Gather(RowTrace trace) {
        this.trace = trace;
    }

    /**
     * Returns {@code base[indexes]}, where any single index may be unknown.
     *
     * @param asColumn whether the result is the one item of a column
     */
    Expression of(Expression base, List<Index> indexes, Expression.Indexed original, boolean asColumn) {
        List<Index> others = new ArrayList<>();
        List<Expression> arguments = new ArrayList<>();
        int[] axes = IntStream.range(0, indexes.size())
                .filter(axis -> indexes.get(axis) instanceof Index.Single)
                .toArray();
        for (Index index : indexes) {
            if (index instanceof Index.Single single) {
                arguments.add(single.position());
            }
            others.add(index instanceof Index.Single ? new Index.Slice(null, null) : index);
        }
        Span span = original.span();
        arguments.add(axes.length == indexes.size() ? base : new Expression.Indexed(base, others, base.type(), span));
        String name = original.base().span().text();
        return Synthetic.call(original.type(), span, arguments, call -> {
            Value item = pick(call, axes, name);
            return asColumn ? Value.stack(List.of(item), item.shape()) : item;
        });
    }

    /** Returns a log probability whose first argument is one category, as a choice between the formulas of all. */
    Expression.Invocation byCategory(Expression.Invocation call, ToIntFunction<Call> categories) {
        Builtin known = ((Callee.BuiltIn) call.callee()).overload().body();
        return Synthetic.call(call.type(), call.span(), call.arguments(), given -> {
            Value outcome = given.value(0);
            if (outcome.size() != 1 || outcome.get(0).isKnown()) {
                return known.apply(given);
            }
            int count = categories.applyAsInt(given);
            Real category = outcome.get(0);
            Checks.require(category.atLeast(1).and(category.atMost(count)), () -> "no such category");
            Real sum = Real.ZERO;
            for (int k = 1; k <= count; k++) {
                List<Value> arguments = new ArrayList<>(given.arguments());
                arguments.set(0, Value.filled(k, outcome.shape()));
                Call withCategory = new Call(arguments, given.types(), given.context());
                sum = sum.plus(Real.choose(
                        category.equalTo(Real.of(k)),
                        () -> known.apply(withCategory).real(),
                        () -> Real.ZERO));
            }
            return Value.of(sum);
        });
    }

    /** The arguments are a position for each of {@code axes}, and then the container. */
    private Value pick(Call call, int[] axes, String name) {
        Value container = call.value(axes.length);
        int[] shape = container.shape();
        int start = 0;
        Real choice = Real.ONE;
        int[] choices = {0};
        int[] elements = {0};
        List<Integer> kept = new ArrayList<>();
        for (int axis = 0, next = 0; axis < shape.length; axis++) {
            int extent = shape[axis];
            int stride = Value.sizeOf(Arrays.copyOfRange(shape, axis + 1, shape.length));
            if (next == axes.length || axes[next] != axis) {
                kept.add(extent);
                elements = product(elements, extent, stride);
                continue;
            }
            Real position = call.real(next++);
            Checks.require(
                    extent == 0 ? Real.ZERO : position.atLeast(1).and(position.atMost(extent)),
                    () -> "the index " + position + " is out of range for " + name + ", which has indexes 1 to "
                            + extent);
            if (position.isKnown()) {
                start += (position.intValue() - 1) * stride;
            } else {
                choice = choice.is(1) ? position : choice.minus(1).times(extent).plus(position);
                choices = product(choices, extent, stride);
            }
        }
        Real[] picked = new Real[elements.length];
        for (int i = 0; i < picked.length; i++) {
            int first = start + elements[i];
            Real[] table = Arrays.stream(choices)
                    .mapToObj(offset -> container.get(first + offset))
                    .toArray(Real[]::new);
            picked[i] = table.length == 1 ? table[0] : trace.lookUp(table, choice);
        }
        return Value.generate(kept.stream().mapToInt(extent -> extent).toArray(), i -> picked[i]);
    }

    /** Returns the offsets after one more axis, which runs fastest. */
    private static int[] product(int[] offsets, int extent, int stride) {
        return IntStream.range(0, offsets.length * extent)
                .map(i -> offsets[i / extent] + (i % extent) * stride)
                .toArray();
    }
}
