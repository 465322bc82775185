package io.zhat.stan.check;

import io.zhat.model.BadInputException;
import io.zhat.model.Warning;
import io.zhat.stan.library.Library;
import io.zhat.stan.source.DeepStack;
import io.zhat.stan.source.SourceException;
import io.zhat.stan.source.Sources;
import io.zhat.stan.syntax.Leniency;
import io.zhat.stan.syntax.ParsedProgram;
import io.zhat.stan.syntax.Parser;
import io.zhat.stan.syntax.ProgramBlock;
import io.zhat.stan.tree.Program;
import io.zhat.stan.tree.Statement;
import io.zhat.stan.tree.UserFunction;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Turns the text of a program into its typed tree. */
public final class FrontEnd {
    private FrontEnd() {}

    /** Returns the typed tree, or throws a {@link SourceException} at the first fault. */
    public static Program check(Sources sources) {
        return DeepStack.once(() -> checkHere(sources)).get();
    }

    /** Does the same, and also throws at a fault that is tolerated in runs. */
    public static Program checkStrictly(Sources sources) {
        Program program = check(sources);
        for (Warning warning : program.warnings()) {
            if (warning.code().equals(Leniency.INVALID)) {
                throw new BadInputException(warning.message());
            }
        }
        return program;
    }

    private static Program checkHere(Sources sources) {
        Leniency leniency = new Leniency();
        ParsedProgram script = Parser.parse(sources, leniency);
        UserFunctions userFunctions = new UserFunctions(script.functions(), leniency);
        Overloads overloads = new Overloads(Library.table(), userFunctions, leniency);
        List<UserFunction> functions = new ArrayList<>();
        for (ParsedProgram.Definition definition : userFunctions.definitions()) {
            Redefinitions.check(definition, Library.table(), leniency);
            functions.add(new StatementChecker(new Scope(leniency), StatementContext.of(definition), overloads)
                    .function(definition));
        }
        Scope scope = new Scope(leniency);
        Function<ProgramBlock, List<Statement>> block =
                section -> new StatementChecker(scope, StatementContext.of(section), overloads)
                        .section(script.statements(section));
        List<Statement.Declare> data = declarations(block.apply(ProgramBlock.DATA));
        List<Statement> transformedData = block.apply(ProgramBlock.TRANSFORMED_DATA);
        List<Statement.Declare> parameters = declarations(block.apply(ProgramBlock.PARAMETERS));
        List<Statement> transformedParameters = block.apply(ProgramBlock.TRANSFORMED_PARAMETERS);
        List<Statement> model = scope.within(() -> block.apply(ProgramBlock.MODEL));
        List<Statement> generatedQuantities = block.apply(ProgramBlock.GENERATED_QUANTITIES);
        overloads.jacobianCalls.judge(functions, leniency);
        overloads.likelihoods.judge(functions);
        return new Program(
                functions,
                data,
                transformedData,
                parameters,
                transformedParameters,
                model,
                generatedQuantities,
                scope.slots(),
                leniency.warnings());
    }

    private static List<Statement.Declare> declarations(List<Statement> block) {
        return block.stream().map(Statement.Declare.class::cast).toList();
    }
}
