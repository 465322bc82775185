package io.zhat.stan.tree;

import io.zhat.model.Warning;
import java.util.List;

/**
 * A checked program. The variables of a block are the declarations that stand directly in its list.
 *
 * @param slots the size of the frame that the blocks share
 * @param warnings what the user should hear though the program is valid, such as that it has old spellings
 */
public record Program(
        List<UserFunction> functions,
        List<Statement.Declare> data,
        List<Statement> transformedData,
        List<Statement.Declare> parameters,
        List<Statement> transformedParameters,
        List<Statement> model,
        List<Statement> generatedQuantities,
        int slots,
        List<Warning> warnings) {}
