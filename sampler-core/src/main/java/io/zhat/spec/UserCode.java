package io.zhat.spec;

import io.zhat.mcmc.Kernel;
import io.zhat.variate.Distribution;
import io.zhat.variate.Generator;
import org.jspecify.annotations.Nullable;

/**
 * What a Java program adds to a method. It has no JSON form, so only that program can resume its run.
 *
 * @param kernel takes the place of the method's own
 * @param proposal for importance or rejection sampling, on the declared scale
 * @param logBound of the density over the proposal, for rejection sampling
 * @param generator draws from the proposal
 */
public record UserCode(
        Kernel.@Nullable Factory kernel, @Nullable Distribution proposal, double logBound, Generator generator) {
    public static final UserCode NONE = new UserCode(null, null, 0, Generator.XOSHIRO);

    public boolean isPresent() {
        return kernel != null || proposal != null;
    }

    public UserCode with(Generator other) {
        return new UserCode(kernel, proposal, logBound, other);
    }
}
