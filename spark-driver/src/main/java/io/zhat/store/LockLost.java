package io.zhat.store;

/** Another process has taken over the folder that this one was writing. */
public final class LockLost extends RuntimeException {
    private static final long serialVersionUID = 1L;

    LockLost(Location folder) {
        super("this zhat has lost the run " + folder
                + ": it stood still for so long that another one took the run over."
                + " The folder is now that one's, and is left as it is.");
    }
}
