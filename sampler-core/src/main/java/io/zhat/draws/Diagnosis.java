package io.zhat.draws;

import io.zhat.diagnostics.ChainHealth;
import io.zhat.diagnostics.Summary;
import io.zhat.model.Warning;
import java.util.List;

/**
 * What stored draws say.
 *
 * @param chains one for each Markov chain; empty for other draws
 */
public record Diagnosis(List<Summary> variables, List<ChainHealth> chains, List<Warning> warnings) {}
