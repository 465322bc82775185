/** Splits a program into a sum over the rows of its data and the rest. Both parts are programs again: the rest sees no rows, and the term sees one row, whose cells are inputs of its trace. */
@Internal
@NullMarked
package io.zhat.stan.shard;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
