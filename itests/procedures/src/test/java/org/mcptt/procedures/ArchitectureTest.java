package org.mcptt.procedures;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Modifier;
import java.net.URL;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.jar.Attributes;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.mcptt.api.function.McpttFunction;
import org.mcptt.api.monitoring.ConfigurationCheck;
import org.mcptt.api.routing.RequestClass;
import org.mcptt.api.routing.Role;
import org.mcptt.api.sip.Syntax;
import org.mcptt.controlling.ControllingFunction;
import org.mcptt.controlling.privatecall.PrivateCallFunction;
import org.mcptt.floor.FloorControlServer;
import org.mcptt.noncontrolling.NonControllingFunction;
import org.mcptt.participating.ParticipatingFunction;
import org.mcptt.runtime.Engine;
import org.mcptt.toolkit.mcptt.Tokens;

/** The rules that make it possible to replace a bundle in mid-call. */
class ArchitectureTest {
    private static final String[] PROCEDURES = {
        "org.mcptt.participating..",
        "org.mcptt.controlling..",
        "org.mcptt.noncontrolling..",
        "org.mcptt.shortdata..",
        "org.mcptt.toolkit.focus..",
        "org.mcptt.toolkit.emergency..",
        "org.mcptt.floor.."
    };
    private static final String RELEASED = "org.mcptt.runtime.released";
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(location -> !location.contains("test-classes") && !location.contains("testkit"))
            .importPackages("org.mcptt");

    @Test
    void bundlesDependOnTheApiAndNeverOnEachOther() {
        slices().matching("org.mcptt.(*)..")
                .should()
                .notDependOnEachOther()
                .ignoreDependency(
                        DescribedPredicate.alwaysTrue(),
                        JavaClass.Predicates.resideInAnyPackage("org.mcptt.api..", "org.mcptt.toolkit.."))
                // The command line runs outside the container, and its radio is a user of the client library.
                .ignoreDependency(
                        JavaClass.Predicates.resideInAPackage("org.mcptt.tools.."),
                        JavaClass.Predicates.resideInAnyPackage(
                                "org.mcptt.client..", "org.mcptt.bodies..", "org.mcptt.transport.."))
                .check(PRODUCT);
        classes()
                .that()
                .resideInAPackage("org.mcptt.api..")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage("org.mcptt.api..", "java..", "org.jspecify..", "org.osgi.annotation..", "")
                .check(PRODUCT);
    }

    /** No class may leave a released package of the API or the client library. */
    @Test
    void noPackageHasMoreThanTwentyClasses() {
        Map<String, Long> sizes = PRODUCT.stream()
                .filter(type -> type.isTopLevelClass() && !type.getSimpleName().equals("package-info"))
                .collect(Collectors.groupingBy(JavaClass::getPackageName, Collectors.counting()));
        sizes.keySet().removeIf(name -> name.equals("org.mcptt.client") || name.startsWith("org.mcptt.api."));
        assertThat(sizes)
                .isNotEmpty()
                .allSatisfy((name, size) -> assertThat(size).as(name).isLessThanOrEqualTo(20));
    }

    /** The API's packages were released with their cycles, and no type may move between them. */
    @Test
    void packagesDependOnEachOtherInOneDirection() {
        slices().matching("org.mcptt.(**)")
                .should()
                .beFreeOfCycles()
                .check(PRODUCT.that(DescribedPredicate.not(JavaClass.Predicates.resideInAPackage("org.mcptt.api.."))));
    }

    @Test
    void theRuntimeNamesNoRoleAndNoKindOfRequest() {
        noClasses()
                .that()
                .resideInAPackage("org.mcptt.runtime..")
                .and()
                .resideOutsideOfPackage(RELEASED)
                .should()
                .accessFieldWhere(DescribedPredicate.describe(
                        "it is a role or a kind of request",
                        access -> access.getTargetOwner().isEquivalentTo(Role.class)
                                || access.getTargetOwner().isEquivalentTo(RequestClass.class)))
                .check(PRODUCT);
    }

    @Test
    void onlyOneAdapterKnowsTheReleasedFunctionInterface() {
        noClasses()
                .that()
                .resideOutsideOfPackages(RELEASED, "org.mcptt.api..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage(RELEASED)
                .orShould()
                .dependOnClassesThat()
                .belongToAnyOf(McpttFunction.class)
                .check(PRODUCT);
    }

    @Test
    void noPartOfTheRuntimeReachesThroughTheEngine() {
        noClasses()
                .that()
                .resideOutsideOfPackages("org.mcptt.runtime", "org.mcptt.runtime.osgi")
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(Engine.class)
                .check(PRODUCT);
    }

    @Test
    void proceduresOpenNoSocketStartNoThreadAndReadNoClock() {
        noClasses()
                .that()
                .resideInAnyPackage(PROCEDURES)
                // A check of the configuration runs outside the server.
                .and()
                .doNotImplement(ConfigurationCheck.class)
                .should()
                .dependOnClassesThat()
                .haveNameMatching(
                        "java\\.(io|nio\\.(file|channels)|util\\.concurrent|security)\\..*|java\\.net\\..*Socket|java\\.lang\\.(Thread|System)|java\\.time\\.Clock|java\\.util\\.Random|io\\.netty\\..*")
                .orShould()
                .callMethod(Instant.class, "now")
                .orShould()
                .callMethod(UUID.class, "randomUUID")
                .orShould()
                .callMethod(Tokens.class, "next")
                .check(PRODUCT);
    }

    @Test
    void proceduresKeepNothingBetweenEvents() {
        fields().that()
                .areDeclaredInClassesThat()
                .resideInAnyPackage(PROCEDURES)
                .and()
                .areStatic()
                .should()
                .beFinal()
                .check(PRODUCT);
        assertThat(List.of(
                        ParticipatingFunction.class,
                        ControllingFunction.class,
                        PrivateCallFunction.class,
                        NonControllingFunction.class,
                        FloorControlServer.class))
                .allMatch(service -> Stream.of(service.getDeclaredFields())
                        .allMatch(field -> Modifier.isStatic(field.getModifiers())));
    }

    @Test
    void onlyTheApiTheToolkitAndTheClientAreExportedAndEachPackageHasAVersion() throws IOException {
        List<String> exported = new ArrayList<>();
        for (URL file : Collections.list(getClass().getClassLoader().getResources("META-INF/MANIFEST.MF"))) {
            try (InputStream in = file.openStream()) {
                Attributes bundle = new Manifest(in).getMainAttributes();
                if (String.valueOf(bundle.getValue("Bundle-SymbolicName")).startsWith("mcptt.")) {
                    exported.addAll(Syntax.split(requireNonNullElse(bundle.getValue("Export-Package"), ""), ','));
                }
            }
        }
        assumeTrue(!exported.isEmpty(), "the bundles have not been packaged");
        assertThat(exported)
                .allMatch(export ->
                        export.matches("org\\.mcptt\\.((api|toolkit)\\.\\w+|client);.*version=\"1\\.\\d+\\.\\d+\".*"));
    }
}
