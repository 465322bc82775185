package io.zhat.benchmarks;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** Holds the code to docs/architecture.md and docs/compiler.md. */
class ArchitectureTest {
    private static final List<String> MODULES = List.of("sampler-core", "stan-compiler", "spark-driver");
    private static final JavaClasses ALL = new ClassFileImporter()
            .importPaths(MODULES.stream().map(ArchitectureTest::classesOf).toList());

    @Test
    void packagesHaveNoCycles() {
        slices().matching("io.zhat.(**)").should().beFreeOfCycles().check(ALL);
    }

    @Test
    void theCoreNeedsOnlyItsTwoLibraries() {
        noClasses()
                .that(areIn("sampler-core"))
                .should()
                .dependOnClassesThat()
                .resideOutsideOfPackages(
                        "io.zhat..",
                        "java..",
                        "jdk.incubator.vector",
                        "org.apache.commons.math3..",
                        "org.apache.commons.rng..",
                        "org.jspecify..")
                .orShould()
                .dependOnClassesThat(areIn("stan-compiler").or(areIn("spark-driver")))
                .check(ALL);
    }

    @Test
    void theCompilerKnowsNothingOfSpark() {
        noClasses()
                .that(areIn("stan-compiler"))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.apache.spark..", "org.apache.hadoop..", "scala..")
                .orShould()
                .dependOnClassesThat(areIn("spark-driver"))
                .check(ALL);
    }

    @Test
    void noResultDependsOnTheProcessor() {
        noClasses()
                .should()
                .accessTargetWhere(DescribedPredicate.describe(
                        "it is a function of Math whose last bits may differ between processors",
                        access -> access.getTargetOwner().isEquivalentTo(Math.class)
                                && access.getName()
                                        .matches("exp(m1)?|log(10|1p)?|pow|cbrt|hypot|a?(sin|cos|tan)[h2]?")))
                .because("PortableMath has exp, log, pow, sin and cos, and StrictMath the others")
                .check(ALL);
    }

    /** Each of the two factorisations exists for plain numbers, and again as an operator with a derivative. */
    @Test
    void noTwoClassesShareANameUnlessTheyAreTheSameIdea() {
        assertThat(ALL.stream()
                        .filter(JavaClass::isTopLevelClass)
                        .map(JavaClass::getSimpleName)
                        .filter(name -> !List.of("package-info", "Cholesky", "SymmetricEigen")
                                .contains(name)))
                .doesNotHaveDuplicates();
    }

    @Test
    void noStaticFieldCanBeAssigned() {
        fields().that().areStatic().should().beFinal().check(ALL);
    }

    @ParameterizedTest
    @FieldSource("MODULES")
    void theManualListsEachPackageOfAModule(String module) throws IOException {
        String page = module.equals("stan-compiler") ? "compiler.md" : "architecture.md";
        String section = Files.readString(Path.of("../docs", page))
                .split("### " + module + "\n", -1)[1]
                .split("\n#", -1)[0];
        List<String> listed = Pattern.compile("(?m)^\\| `([a-z.]+)`")
                .matcher(section)
                .results()
                .map(row -> "io.zhat." + row.group(1))
                .toList();
        assertThat(ALL.that(areIn(module)).stream()
                        .map(JavaClass::getPackageName)
                        .filter(name -> !name.equals("io.zhat"))
                        .distinct())
                .containsExactlyInAnyOrderElementsOf(listed);
    }

    private static Path classesOf(String module) {
        return Path.of("..", module, "target", "classes");
    }

    private static DescribedPredicate<JavaClass> areIn(String module) {
        return DescribedPredicate.describe(
                "are in " + module,
                type -> type.getSource()
                        .filter(source -> source.getUri().toString().contains("/" + module + "/target/"))
                        .isPresent());
    }
}
