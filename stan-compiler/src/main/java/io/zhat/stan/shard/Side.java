package io.zhat.stan.shard;

/** The two programs that a program is split into. Its log density is the rest plus the term of each row. */
enum Side {
    /** The priors, and all else that is added once. A column has no rows here. */
    REST(0),
    /** What one row adds. A column has that one row. */
    TERM(1);

    final int rows;

    Side(int rows) {
        this.rows = rows;
    }
}
