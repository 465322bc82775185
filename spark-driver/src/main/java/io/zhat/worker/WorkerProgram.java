package io.zhat.worker;

import io.zhat.model.Variable;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * All that a machine needs to start a model's workers, and what they offer.
 *
 * @param command the program and its arguments, which no shell reads
 * @param files what the workers' folder holds, by relative path
 * @param secondsPerCall as the user stated it, since a measurement would make the result depend on a clock
 * @param timeoutSeconds the longest wait for a reply
 */
public record WorkerProgram(
        List<String> command,
        Map<String, byte[]> files,
        List<Variable> parameters,
        boolean hasGradient,
        double secondsPerCall,
        double timeoutSeconds)
        implements Serializable {
    int dimension() {
        return Variable.sizeOf(parameters);
    }

    /** Returns the name of each value that the prior transform gives. */
    List<String> elementNames() {
        return parameters.stream()
                .flatMap(parameter -> IntStream.range(0, parameter.size()).mapToObj(parameter::elementName))
                .toList();
    }
}
