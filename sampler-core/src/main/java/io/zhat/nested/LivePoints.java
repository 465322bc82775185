package io.zhat.nested;

import io.zhat.diagnostics.Samples;
import io.zhat.importance.LogSpace;
import io.zhat.importance.Resampling;
import io.zhat.random.RandomStream;
import io.zhat.simd.PortableMath;
import io.zhat.slice.Ensemble;
import io.zhat.slice.SliceMoves;
import io.zhat.slice.Walker;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The state of one run: points within a contour, the volume X of that contour, and the mass that lies outside it. */
final class LivePoints {
    /** The log integrals, over the volume between two contours, of the likelihood and of its square. */
    record Shell(double logMass, double logSquare) {}

    final Ensemble ensemble;
    private final RandomStream random;
    private Contour contour = Contour.WHOLE;
    private double logVolume;
    private double logZ = LogSpace.ZERO;

    /** Draws of equal weight from the mass so far, as many as there are live points. They never move again. */
    private List<Walker> draws = List.of();

    LivePoints(SliceMoves moves, int size, RandomStream random) {
        this.random = random;
        ensemble = new Ensemble(moves, size, random);
        logVolume = ensemble.logSupport();
    }

    /** Returns whether any point is left. If none is, the run has found all that it will. */
    boolean isAlive() {
        return logVolume > LogSpace.ZERO;
    }

    Contour contour() {
        return contour;
    }

    double logVolume() {
        return logVolume;
    }

    double logZ() {
        return logZ;
    }

    List<Walker> draws() {
        return draws;
    }

    /** Counts the mass outside a contour, and replaces the points by copies of those within it, which must then move. */
    Shell shrinkTo(Contour inner) {
        double[] logKept = Arrays.stream(ensemble.logRatios())
                .map(logRatio -> inner.logWeight(logRatio) - contour.logWeight(logRatio))
                .toArray();
        Shell shell = bury(logKept);
        contour = inner;
        logVolume += Samples.logSumExp(logKept) - PortableMath.log(logKept.length);
        if (isAlive()) {
            ensemble.resample(logKept);
        }
        return shell;
    }

    /** Counts the mass within the last contour, by the mean likelihood of its points. */
    Shell finish() {
        return shrinkTo(new Contour(Double.POSITIVE_INFINITY, 0));
    }

    private Shell bury(double[] logKept) {
        double[] logRatios = ensemble.logRatios();
        int size = logRatios.length;
        double[] logMasses = new double[size];
        double[] logSquares = new double[size];
        double logEach = logVolume - PortableMath.log(size);
        for (int i = 0; i < size; i++) {
            logMasses[i] = logEach + logRatios[i] + PortableMath.log(-StrictMath.expm1(logKept[i]));
            logSquares[i] = logMasses[i] + logRatios[i];
        }
        Shell shell = new Shell(Samples.logSumExp(logMasses), Samples.logSumExp(logSquares));
        if (shell.logMass() > LogSpace.ZERO) {
            List<Walker> pool = new ArrayList<>(ensemble.walkers());
            pool.addAll(draws);
            double[] logWeights = Arrays.copyOf(logMasses, pool.size());
            Arrays.fill(logWeights, size, logWeights.length, logZ - PortableMath.log(size));
            draws = Arrays.stream(Resampling.systematic(LogSpace.shares(logWeights), size, random.nextDouble()))
                    .mapToObj(pool::get)
                    .toList();
            logZ = LogSpace.add(logZ, shell.logMass());
        }
        return shell;
    }
}
