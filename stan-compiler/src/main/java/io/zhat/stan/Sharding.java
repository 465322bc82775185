package io.zhat.stan;

/** Whether the rows of the data are split into blocks. */
public enum Sharding {
    /** If there are many rows, the program is a sum over them, and blocks are quicker or the only way. */
    AUTO,
    ALWAYS,
    NEVER
}
