package io.zhat.input;

import io.zhat.model.Model;
import io.zhat.model.Warning;
import java.nio.file.Path;
import java.util.List;

/**
 * A model that is ready to run.
 *
 * @param warnings what the compiler had to say
 * @param jars local files that executors need for it
 * @param isPure whether evaluating it is known to print nothing and to have no other effect
 */
public record LoadedModel(Model model, List<Warning> warnings, List<Path> jars, boolean isPure) {}
