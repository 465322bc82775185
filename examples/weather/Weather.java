import io.zhat.markov.MarkovChain;
import io.zhat.variate.Generator;
import java.util.Arrays;
import java.util.stream.Collectors;

public class Weather {
    public static void main(String[] args) {
        MarkovChain weather = MarkovChain.of(new double[][] {{0.9, 0.1}, {0.5, 0.5}});

        double[] rainToday = {0, 1};
        for (int days = 1; days <= 8; days *= 2) {
            System.out.printf("sun on day %d: %.4f%n", days, weather.distributionAfter(rainToday, days)[0]);
        }
        System.out.printf("sun in the long run: %.4f%n", weather.stationary()[0]);
        System.out.printf("irreducible %b, period %d, detailed balance %b%n",
                weather.isIrreducible(), weather.period(0), weather.satisfiesDetailedBalance(weather.stationary()));

        int[] month = weather.path(1, 30, Generator.XOSHIRO.create(1));
        System.out.println(Arrays.stream(month).mapToObj(day -> day == 0 ? "S" : "r").collect(Collectors.joining()));
    }
}
