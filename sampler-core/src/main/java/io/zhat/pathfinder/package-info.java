/** Pathfinder (Zhang, Carpenter, Gelman and Vehtari 2022): normal approximations along paths of optimisation. */
@Internal
@NullMarked
package io.zhat.pathfinder;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
