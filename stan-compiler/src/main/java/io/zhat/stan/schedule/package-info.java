/**
 * Finds the loops in a circuit again. Nodes are cut into small clusters, clusters of one shape become the rows of one
 * loop, and the loops are put in an order that respects what they need of each other.
 */
@Internal
@NullMarked
package io.zhat.stan.schedule;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
