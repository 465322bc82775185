package io.zhat.stan.check;

import io.zhat.stan.source.SourceException;
import io.zhat.stan.source.Span;
import io.zhat.stan.syntax.ParsedProgram;
import io.zhat.stan.syntax.ProgramBlock;
import io.zhat.stan.value.Type;
import java.util.List;
import java.util.stream.Collectors;

/** The block or the function in which a statement stands, which decides what it may do. */
record StatementContext(ProgramBlock section, String function, Type result) {
    /** What only some places may do: the given blocks, and functions whose names have the given ends. */
    record Effect(List<ProgramBlock> sections, List<String> suffixes) {
        static final Effect RANDOM =
                new Effect(List.of(ProgramBlock.TRANSFORMED_DATA, ProgramBlock.GENERATED_QUANTITIES), List.of("_rng"));
        static final Effect INCREMENT = new Effect(List.of(ProgramBlock.MODEL), List.of("_lp"));
        static final Effect TARGET =
                new Effect(List.of(ProgramBlock.TRANSFORMED_PARAMETERS, ProgramBlock.MODEL), List.of("_lp"));
        static final Effect JACOBIAN = new Effect(List.of(ProgramBlock.TRANSFORMED_PARAMETERS), List.of("_jacobian"));
        static final Effect UNNORMALISED = new Effect(List.of(ProgramBlock.MODEL), List.of("_lpdf", "_lpmf"));
    }

    static StatementContext of(ProgramBlock section) {
        return new StatementContext(section, "", Type.VOID);
    }

    static StatementContext of(ParsedProgram.Definition definition) {
        return new StatementContext(ProgramBlock.FUNCTIONS, definition.name().text(), definition.result());
    }

    boolean allows(Effect effect) {
        return effect.sections.contains(section) || effect.suffixes.stream().anyMatch(function::endsWith);
    }

    void require(Effect effect, String what, Span span) {
        if (!allows(effect)) {
            throw new SourceException(span, misplaced(effect, what));
        }
    }

    static String misplaced(Effect effect, String what) {
        return what + " may stand only in "
                + effect.sections.stream().map(ProgramBlock::title).collect(Collectors.joining(" or "))
                + ", or in a function whose name ends in " + String.join(" or ", effect.suffixes);
    }
}
