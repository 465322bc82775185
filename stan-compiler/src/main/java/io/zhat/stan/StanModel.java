package io.zhat.stan;

import io.zhat.model.BadInputException;
import io.zhat.model.Constrainer;
import io.zhat.model.Density;
import io.zhat.model.Model;
import io.zhat.model.Prior;
import io.zhat.model.PriorCorrection;
import io.zhat.model.Variable;
import io.zhat.model.Warning;
import io.zhat.random.RandomStream;
import io.zhat.stan.check.FrontEnd;
import io.zhat.stan.data.DataSet;
import io.zhat.stan.data.Labels;
import io.zhat.stan.eval.BoundProgram;
import io.zhat.stan.eval.Explanation;
import io.zhat.stan.eval.Fault;
import io.zhat.stan.graph.Operator;
import io.zhat.stan.graph.Rejection;
import io.zhat.stan.shard.RowProgram;
import io.zhat.stan.source.Sources;
import io.zhat.stan.tree.Program;
import io.zhat.task.RunFailure;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/** A Stan program with its data. Only those travel; each JVM compiles what it needs, once. */
public final class StanModel implements Model {
    private static final long serialVersionUID = 1L;

    private final Sources sources;
    private final DataSet data;
    private final long seed;

    /** Present if this is a program without the terms of its rows. */
    private final @Nullable RowProgram split;

    /** The data that a prediction does without. */
    @SuppressWarnings("serial") // The immutable collections are serialisable.
    private final List<String> lacking;

    /** Of the transformed data on the machine that sent this, which the receiver must arrive at too. */
    private @Nullable LinkedHashMap<String, Long> sentHashes;

    private transient @Nullable Compilation compilation;

    private StanModel(Sources sources, DataSet data, long seed, @Nullable RowProgram split, List<String> lacking) {
        this.lacking = lacking;
        this.split = split;
        this.sources = sources;
        this.data = data;
        this.seed = seed;
    }

    /**
     * Checks the program and its data, and compiles the density.
     *
     * @param seed for the {@code _rng} functions of the transformed data
     * @throws BadInputException for a fault in either
     */
    public static StanModel of(Sources sources, DataSet data, long seed) {
        return compile(sources, data, seed, List.of());
    }

    /**
     * Does the same for a prediction, which needs only the data that the wanted variables use.
     *
     * @param wanted none for all
     */
    public static StanModel toPredict(Sources sources, DataSet data, long seed, List<String> wanted) {
        Program program = FrontEnd.check(sources);
        DataSet bound = data.boundTo(program);
        return compile(
                sources,
                bound,
                seed,
                Compilation.once(() -> ProgramSlice.dispensable(program, bound, wanted))
                        .get());
    }

    private static Program program(Sources sources, List<String> lacking) {
        Program whole = FrontEnd.check(sources);
        return lacking.isEmpty() ? whole : ProgramSlice.without(whole, lacking);
    }

    private static StanModel compile(Sources sources, DataSet data, long seed, List<String> lacking) {
        Compilation compilation = Compilation.of(() -> program(sources, lacking), data, seed);
        Objects.requireNonNull(compilation.density.get()); // now, so that its faults are met before any run
        StanModel model = new StanModel(sources, compilation.data, seed, null, lacking);
        model.compilation = compilation;
        return model;
    }

    /** Returns what is left of a program when the sum over its rows is taken out. */
    static StanModel restOf(RowProgram program) {
        return new StanModel(program.sources(), program.data(), program.seed(), program, List.of());
    }

    public Sources sources() {
        return sources;
    }

    /** Returns the seed of the random numbers in the transformed data. */
    public long seed() {
        return seed;
    }

    /** Returns the data that the program declares as CmdStan JSON, whatever form it came in. */
    public String dataJson() {
        return data.toJson();
    }

    /** Returns what the user should hear about the program though it is valid. */
    public List<Warning> warnings() {
        return Stream.concat(compilation().program.warnings().stream(), Labels.notes(data).stream())
                .toList();
    }

    /** Returns the labels of the groups that its data gave as text. */
    public Labels labels() {
        return Labels.of(compilation().program, data);
    }

    /** Returns the data that the program declares. */
    public DataSet data() {
        return data;
    }

    @Override
    public int dimension() {
        return compilation().bound.dimension();
    }

    @Override
    public List<Variable> variables() {
        return compilation().bound.variables();
    }

    @Override
    public Density newDensity() {
        return compilation().density.get().newDensity();
    }

    @Override
    public Density newDensityWithoutJacobian() {
        return compilation().densityWithoutJacobian.get().newDensity();
    }

    @Override
    public boolean hasGradient() {
        return true;
    }

    @Override
    public boolean isGradientTrusted() {
        return true;
    }

    @Override
    public double gradientCost() {
        return compilation().density.get().cost();
    }

    @Override
    public Constrainer newConstrainer() {
        BoundProgram bound = compilation().bound;
        Operator.Workspace workspace = compilation().draw.get().newWorkspace();
        AtomicBoolean faultReported = compilation().drawFaultReported;
        double[] inputs = new double[bound.dimension() + 1];
        return (point, random, values) -> {
            System.arraycopy(point, 0, inputs, 0, point.length);
            inputs[point.length] = random.nextDouble();
            try {
                workspace.forward(inputs, values);
            } catch (Rejection rejection) {
                // A stream of its own, so that what is reported does not change the draws that follow.
                UniformRandomProvider again = faultReported.get()
                        ? null
                        : RandomStream.of(Double.doubleToLongBits(inputs[point.length]), "fault", 0);
                bound.drawWithoutGenerated(point, values, again)
                        .filter(fault -> faultReported.compareAndSet(false, true))
                        .ifPresent(fault -> System.err.println(
                                "A draw has NaN for its generated quantities, as will others like it:\n"
                                        + fault.describe()));
            }
        };
    }

    @Override
    public void unconstrain(Map<String, double[]> values, double[] point) {
        try {
            compilation().bound.unconstrain(values, point);
        } catch (Fault fault) {
            throw fault.toBadInput();
        }
    }

    @Override
    public Optional<Prior> prior() {
        return Optional.of(compilation().analysis.get().prior());
    }

    @Override
    public List<Warning> evidenceWarnings() {
        return compilation().analysis.get().warnings();
    }

    @Override
    public Optional<PriorCorrection> priorCorrection() {
        return compilation().analysis.get().correction();
    }

    @Override
    public double logAuxiliaryIntegral() {
        return compilation().analysis.get().logRadialFactor();
    }

    @Override
    public Optional<String> observationsDigest() {
        return compilation().analysis.get().observationsDigest();
    }

    @Override
    public Optional<String> explain(double[] point) {
        return Explanation.of(compilation().bound, point);
    }

    synchronized Compilation compilation() {
        if (compilation == null) {
            Compilation made =
                    Compilation.of(split == null ? () -> program(sources, lacking) : split::rest, data, seed);
            if (sentHashes != null) {
                requireSame(sentHashes, made.bound.transformedDataHashes());
            }
            compilation = made;
        }
        return compilation;
    }

    private static void requireSame(Map<String, Long> sent, Map<String, Long> own) {
        sent.forEach((name, hash) -> {
            if (!hash.equals(own.get(name))) {
                throw new RunFailure(
                        "an executor computes other values for " + name + " in the transformed data than the"
                                + " driver does, so it would sample another model. Do all machines have the same zhat.jar?");
            }
        });
    }

    private synchronized void writeObject(ObjectOutputStream out) throws IOException {
        if (sentHashes == null) {
            sentHashes = new LinkedHashMap<>(compilation().bound.transformedDataHashes());
        }
        out.defaultWriteObject();
    }
}
