package io.zhat.stan.syntax;

import io.zhat.stan.tree.Constraint;
import io.zhat.stan.value.Type;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The type in a declaration, as it was written.
 *
 * @param sizes those of the array, then one for each axis of the vector or matrix
 * @param bounds by their words: lower, upper, offset, multiplier
 * @param fields those of a tuple
 */
public record SizedType(
        Type type,
        Constraint.Kind constraint,
        List<ParsedExpression> sizes,
        Map<String, ParsedExpression> bounds,
        List<SizedType> fields) {
    /** Returns the type of an array of this. */
    SizedType array(List<ParsedExpression> arraySizes) {
        return new SizedType(
                type.array(arraySizes.size()),
                constraint,
                Stream.concat(arraySizes.stream(), sizes.stream()).toList(),
                bounds,
                fields);
    }
}
