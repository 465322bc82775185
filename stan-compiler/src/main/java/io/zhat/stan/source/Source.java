package io.zhat.stan.source;

import java.io.Serializable;

/** A file of text, with the name by which messages call it. */
public record Source(String name, String text) implements Serializable {}
