package io.zhat.model;

import java.io.Serializable;

/**
 * Something that the user should know about a result.
 *
 * @param code a stable word for scripts, such as {@code rhat}
 * @param message what happened, and what to do about it
 * @param unreliable whether the result's numbers should not be used because of it
 */
public record Warning(String code, String message, boolean unreliable) implements Serializable {}
