package io.zhat.adapt;

import java.util.List;

/** Transport maps that were fitted to nothing. */
public final class Maps {
    private Maps() {}

    /** Both of two coordinates are warped, and the first shifts and scales the second. */
    public static TransportMap ofTwo() {
        ScaleFactor factor = new ScaleFactor(0, ScaleFactor.ABSENT, -0.5, 0.3);
        return new TransportMap(
                List.of(new SkewWarp(0, 0.2, 1.5, -0.45), new SkewWarp(1, 0, 1, 0.3)),
                List.of(new TransportCoordinate(
                        1, factor, 0.1, 0.7, new int[] {0}, new double[] {0.02, 0.1, 0.05, 0.01, -0.05, 0.02})));
    }

    /** Four coordinates out of order, with a scale that is itself conditional and a product of two scales. */
    static TransportMap ofFour() {
        return new TransportMap(
                List.of(new SkewWarp(2, 0.2, 1.5, 0.45), new SkewWarp(0, -0.1, 0.7, -0.3)),
                List.of(
                        new TransportCoordinate(
                                0, ScaleFactor.ONE, 2, 0, new int[] {2}, new double[] {1, 0, 0, 0.5, 0, 0}),
                        new TransportCoordinate(
                                3, new ScaleFactor(2, 0, 1, 0.5), 1, 0.4, new int[0], new double[] {0.3, -0.6, 0.2}),
                        new TransportCoordinate(
                                1,
                                new ScaleFactor(0, ScaleFactor.ABSENT, -0.5, 0),
                                0,
                                3,
                                new int[] {3, 0},
                                new double[] {0, 0.1, 0.2, 0, 0.3, 2.5, 0, -0.4, 0.6})));
    }
}
