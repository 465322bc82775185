package io.zhat.stan.function;

/** One definition of a built-in function. Operators are functions with names such as {@code operator+}. */
public record Overload(String name, Signature signature, Builtin body) {}
