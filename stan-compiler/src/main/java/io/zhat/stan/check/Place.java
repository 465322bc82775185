package io.zhat.stan.check;

import io.zhat.stan.source.SourceException;
import io.zhat.stan.source.Span;
import io.zhat.stan.syntax.Script;
import io.zhat.stan.syntax.Section;
import io.zhat.stan.value.Type;
import java.util.List;
import java.util.stream.Collectors;

/** The block or the function in which a statement stands, which decides what it may do. */
record Place(Section section, String function, Type result) {
    /** What only some places may do: the given blocks, and functions whose names have the given ends. */
    record Effect(List<Section> sections, List<String> suffixes) {
        static final Effect RANDOM =
                new Effect(List.of(Section.TRANSFORMED_DATA, Section.GENERATED_QUANTITIES), List.of("_rng"));
        static final Effect INCREMENT = new Effect(List.of(Section.MODEL), List.of("_lp"));
        static final Effect TARGET = new Effect(List.of(Section.TRANSFORMED_PARAMETERS, Section.MODEL), List.of("_lp"));
        static final Effect JACOBIAN = new Effect(List.of(Section.TRANSFORMED_PARAMETERS), List.of("_jacobian"));
        static final Effect UNNORMALISED = new Effect(List.of(Section.MODEL), List.of("_lpdf", "_lpmf", "_lp"));
    }

    static Place of(Section section) {
        return new Place(section, "", Type.VOID);
    }

    static Place of(Script.Definition definition) {
        return new Place(Section.FUNCTIONS, definition.name().text(), definition.result());
    }

    void require(Effect effect, String what, Span span) {
        if (!effect.sections.contains(section) && effect.suffixes.stream().noneMatch(function::endsWith)) {
            throw new SourceException(
                    span,
                    what + " may stand only in "
                            + effect.sections.stream().map(Section::title).collect(Collectors.joining(" or "))
                            + ", or in a function whose name ends in " + String.join(" or ", effect.suffixes));
        }
    }
}
