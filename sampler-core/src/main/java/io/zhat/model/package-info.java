/** What zhat needs to know of a model. Public API. */
@NullMarked
package io.zhat.model;

import org.jspecify.annotations.NullMarked;
