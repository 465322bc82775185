package io.zhat.model;

import io.zhat.Internal;

/** A fault in the user's model, data or arguments. The message names the cause and the place, and is shown as it is. */
public class BadInputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** Creates the exception with the whole text for the user. */
    public BadInputException(String message) {
        super(message);
    }

    /** Creates the exception with the whole text for the user, and what lay behind it. */
    public BadInputException(String message, Throwable cause) {
        super(message, cause);
    }

    /** Refuses a setting that breaks its rule. */
    @Internal
    public static void require(boolean holds, String rule, Number given) {
        if (!holds) {
            throw new BadInputException(rule + ", not " + given);
        }
    }
}
