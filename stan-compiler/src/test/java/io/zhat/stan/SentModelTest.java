package io.zhat.stan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.zhat.model.Model;
import io.zhat.stan.api.Stan;
import io.zhat.task.RunFailure;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.lang.reflect.Field;
import org.junit.jupiter.api.Test;

class SentModelTest {
    private static final String PROGRAM = """
            transformed data { real fixed = 2; real shift = normal_rng(0, 1); }
            parameters { real x; }
            model { x ~ normal(shift, fixed); }
            """;

    private static Model sent(Model model) throws IOException, ClassNotFoundException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(model);
        }
        return (Model) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    }

    /** Another seed stands in for a machine that computes differently. */
    @Test
    void aReceiverMustArriveAtTheSendersTransformedData() throws ReflectiveOperationException, IOException {
        Model model = Stan.source(PROGRAM).compile();
        double[] point = {0.5};
        assertThat(sent(model).newDensity().logDensity(point))
                .isEqualTo(model.newDensity().logDensity(point));

        Model astray = sent(model);
        Field seed = StanModel.class.getDeclaredField("seed");
        seed.setAccessible(true);
        seed.setLong(astray, 99);
        assertThatThrownBy(astray::newDensity)
                .isInstanceOf(RunFailure.class)
                .hasMessageContaining("other values for shift");
    }
}
