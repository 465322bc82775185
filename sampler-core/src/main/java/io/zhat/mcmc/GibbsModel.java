package io.zhat.mcmc;

import io.zhat.model.Model;
import java.util.List;

/** A model that brings its own blocks, which the method {@code gibbs} then sweeps through. */
public interface GibbsModel extends Model {
    /** Returns the blocks, in the order of a sweep. Every coordinate must be in at least one. */
    List<Block> blocks();
}
