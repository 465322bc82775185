package io.zhat.chains;

import io.zhat.mcmc.Chain;
import io.zhat.state.StateReader;

/**
 * The parts of a chain's saved state that another run can use.
 *
 * @param chain what {@link Chain#save} wrote
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record SavedChain(WarmupOutcome warmup, byte[] chain) {
    /** Reads what a {@link RunningChain} saved. */
    public static SavedChain read(StateReader in) {
        WarmupOutcome warmup = WarmupOutcome.read(in);
        Moments.read(in);
        in.readBytes(); // the two streams of generated quantities
        in.readBytes();
        return new SavedChain(warmup, in.readRest());
    }
}
