package io.zhat.stan.tree;

import io.zhat.stan.value.Type;

/**
 * A variable. No two symbols of one frame share a slot; the program's blocks share one frame, and each call of a
 * function has its own.
 */
public record Symbol(String name, Type type, int slot) {}
