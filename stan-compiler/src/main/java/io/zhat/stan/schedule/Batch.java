package io.zhat.stan.schedule;

/**
 * Rows of one shape that run one after another.
 *
 * @param wide whether there are enough for vector instructions, and none needs another's value
 */
@SuppressWarnings("ArrayRecordComponent") // never compared, and too long to box
public record Batch(Shape shape, int[] rows, boolean wide) {}
