package io.zhat.stan.tree;

import io.zhat.stan.source.Span;
import io.zhat.stan.value.Type;
import java.util.List;

/** A function of the {@code functions} block, whose frame has {@code slots} slots. */
public record UserFunction(String name, Type result, List<Symbol> arguments, Statement body, int slots, Span span) {}
