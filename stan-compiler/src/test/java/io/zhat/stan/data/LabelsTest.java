package io.zhat.stan.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.zhat.model.Warning;
import io.zhat.stan.StanModel;
import io.zhat.stan.source.Sources;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LabelsTest {
    private static final String TOWNS = "int N; int J; array[N] int<lower=1, upper=J> town;";

    private static DataSet file(String name, String text) {
        return DataSet.ofFile(name, text.replace('/', '\n').getBytes(StandardCharsets.UTF_8));
    }

    private static StanModel model(String declarations, DataSet data) {
        return StanModel.of(Sources.of("model.stan", "data {" + declarations + "}"), data, 1);
    }

    private static String read(String declarations, DataSet data) {
        return model(declarations, data).dataJson().replaceAll("[\\s\"]", "");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "town/Ely/C\u00f4te/Alder/Co\u0302te",
                "[{\"town\": \"Ely\"}, {\"town\": \"C\u00f4te\"}, {\"town\": \" Alder\"}, {\"town\": \"C\u00f4te\"}]",
                "{\"town\": [\"Ely\", \"C\u00f4te\", \"Alder\", \"C\u00f4te\"]}"
            })
    void labelsAreNumberedInSortedOrderAndCounted(String text) {
        assertThat(read(TOWNS, file("f", text))).isEqualTo("{N:4,J:3,town:[3,2,1,2]}");
    }

    @Test
    void aTableOfNothingButLabelsHasItsHeaderFirst() {
        assertThat(read(TOWNS, file("f", "town/Ely/Alder/Ely"))).isEqualTo("{N:3,J:2,town:[2,1,2]}");
        assertThat(read(TOWNS, file("f", "town,first shop/Ely,a/Alder,b"))).isEqualTo("{N:2,J:2,town:[2,1]}");
    }

    @Test
    void columnsOfTheSameGroupsAreNumberedTogether() {
        DataSet games = file("f", "home,away,x/b,c,1/d,b,2/d,a,3");
        assertThat(read("int N; int J; array[N] int<upper=J> home; array[N] int<upper=J> away;", games))
                .isEqualTo("{N:3,J:4,home:[2,4,4],away:[3,2,1]}");
        assertThat(read("int N; array[N] int home; array[N] int away;", games))
                .isEqualTo("{N:3,home:[2,4,4],away:[3,2,1]}");
        assertThat(read("int N; int J; int K; array[N] int<upper=J> home; array[N] int<upper=K> away;", games))
                .isEqualTo("{N:3,J:2,K:3,home:[1,2,2],away:[3,2,1]}");
    }

    @Test
    void yesAndNoAreOneAndZeroWithinThoseBounds() {
        String ill = "int N; array[N] int<lower=0, upper=1> ill;";
        assertThat(read(ill, file("f", "ill,x/Yes,1/no,2/y,3"))).isEqualTo("{N:3,ill:[1,0,1]}");
        assertThatThrownBy(() -> read(ill, file("f", "ill,x/yes,1/maybe,2")))
                .hasMessageContaining("ill in row 2 is \"maybe\", but with the bounds 0 and 1");
    }

    @Test
    void aTableOfTheGroupsSettlesTheirOrder() {
        DataSet towns = file("towns", "name,height/Ely,5/Wick,9/Alder,7");
        assertThat(read(
                        TOWNS + "vector[J] height;",
                        file("f", "town,x/Alder,1/Ely,2").plus(towns)))
                .isEqualTo("{N:2,J:3,town:[3,1],height:[5,9,7]}");
        assertThatThrownBy(() -> read(
                        TOWNS + "vector[J] height;",
                        file("f", "town,x/Alder,1/Elm,2").plus(towns)))
                .hasMessageContaining("\"Elm\", which is not among the labels in towns");
    }

    @ParameterizedTest
    @ValueSource(strings = {"st ives", "St  Ives", "St Ives.", "St \u00cdves", "\uff33t Ives", "St\ufffd Ives"})
    void labelsThatLookAlikeAreTwoGroupsOnlyIfTheCountSaysSo(String other) {
        DataSet data = file("f", "town,x/St Ives,1/" + other + ",2");
        assertThatThrownBy(() -> read(TOWNS, data)).hasMessageContaining("if they are two groups, add --data J=2");
        assertThat(model(TOWNS, data.plus(DataSet.of("J", new double[] {2})))
                        .warnings()
                        .get(0)
                        .message())
                .endsWith("look alike, but count as two groups.");
        assertThat(read(TOWNS, file("f", "town,x/A+,1/A-,2"))).contains("J:2");
    }

    @Test
    void aMissingColumnIsNamedAndNotItsCount() {
        assertThatThrownBy(() -> read(TOWNS + "vector[N] x;", file("f", "twon,x/a,1/b,2")))
                .hasMessageContaining("town is missing from f")
                .hasMessageContaining("did you mean twon?");
    }

    @Test
    void moreLabelsThanTheBoundAreRefused() {
        assertThatThrownBy(() -> read(TOWNS, file("f", "town,x/a,1/b,2/B,3").plus(DataSet.of("J", new double[] {2}))))
                .hasMessageContaining("one of 3 labels, but the upper bound is 2");
    }

    @Test
    void newDataKeepTheNumberingOfARun() {
        DataSet run = model(TOWNS, file("f", "town,x/Ely,1/Alder,2/Wick,3")).data();
        assertThat(read(TOWNS, file("new", "town,x/Wick,1").orElse("the run", run)))
                .isEqualTo("{N:1,J:3,town:[3]}");
        assertThat(read(
                        "int M; int J; array[M] int<upper=J> at;",
                        file("new", "at,x/Wick,1/Ely,1").orElse("the run", run)))
                .isEqualTo("{M:2,J:3,at:[3,2]}");
        assertThatThrownBy(() -> read(TOWNS, file("new", "town,x/Elm,1").orElse("the run", run)))
                .hasMessageContaining(
                        "\"Elm\", which is not among the labels in the run: \"Alder\", \"Ely\", \"Wick\"");
        DataSet numbered =
                model(TOWNS, DataSet.ofJson("{\"J\": 2, \"town\": [2, 1]}")).data();
        assertThatThrownBy(() -> read(TOWNS, file("new", "town,x/Ely,1").orElse("the run", numbered)))
                .hasMessageContaining("the run gave these groups as numbers");
    }

    @Test
    void axesThatAreSizedByTheGroupsShowTheirLabels() {
        StanModel model = StanModel.of(
                Sources.of(
                        "model.stan", "data {" + TOWNS + "} parameters { vector[J] u; matrix[2, J] m; vector[N] e; }"),
                file("f", "town,x/$1 \\,1/Alder,2"),
                1);
        assertThat(model.labels().applyTo("u[1] m[1,2] e[1] mu[1] u[3]"))
                .isEqualTo("u[$1 \\] m[1,Alder] e[1] mu[1] u[3]");
        assertThat(model.warnings())
                .extracting(Warning::message)
                .containsExactly("The labels of town are numbered: 1 \"$1 \\\", 2 \"Alder\".");
    }
}
