package io.zhat.spec;

import io.zhat.evidence.EvidenceMethod;
import io.zhat.mcmc.FixedParam;
import io.zhat.mcmc.Method;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** What a run is for. Each is a command of the command line. */
public enum Goal {
    SAMPLE,
    EVIDENCE,
    LAPLACE,
    PATHFINDER,
    PREDICT;

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Returns the names of its methods, each with its family. A new kernel or estimator appears here by itself. */
    public Map<String, Family> methods() {
        Map<String, Family> methods = new LinkedHashMap<>();
        switch (this) {
            case SAMPLE -> {
                methods.put(Specification.AUTO, Family.CHAINS);
                Stream.of(Method.values()).forEach(kernel -> methods.put(kernel.label(), Family.CHAINS));
                methods.put(FixedParam.NAME, Family.CHAINS);
                methods.put("rejection", Family.REJECTION);
                Stream.of(
                                EvidenceMethod.IMPORTANCE,
                                EvidenceMethod.SMC,
                                EvidenceMethod.TEMPERING,
                                EvidenceMethod.NESTED)
                        .forEach(method -> methods.put(method.label(), Family.WEIGHTED));
            }
            case EVIDENCE -> {
                Stream.of(EvidenceMethod.values()).forEach(method -> methods.put(method.label(), Family.EVIDENCE));
                methods.put("laplace", Family.LAPLACE);
            }
            case LAPLACE -> methods.put("laplace", Family.LAPLACE);
            case PATHFINDER -> methods.put("pathfinder", Family.PATHFINDER);
            case PREDICT -> {
                methods.put("prior", Family.PRIOR);
                methods.put("posterior", Family.POSTERIOR);
                methods.put("average", Family.AVERAGE);
            }
        }
        return methods;
    }
}
