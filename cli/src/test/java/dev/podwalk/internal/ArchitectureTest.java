package dev.podwalk.internal;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(
              location -> !location.contains("test-classes") && !location.contains("-tests.jar"))
          .importPackages("dev.podwalk");
  private static final String[] CLI = {
    "..internal.cli", "..internal.endpoint", "..internal.results", "..internal.text"
  };
  private static final String[] HARNESS = {
    "..internal.serve", "..internal.sample", "..internal.bench"
  };

  @Test
  void modulesDependOnlyDownwards() {
    layeredArchitecture()
        .consideringAllDependencies()
        .layer("cli")
        .definedBy(CLI)
        .layer("harness")
        .definedBy(HARNESS)
        .layer("void-gen")
        .definedBy("..internal.voidgen")
        .layer("cache")
        .definedBy("..internal.cache", "..internal.segment")
        .layer("solid")
        .definedBy("dev.podwalk.solid..")
        .whereLayer("cli")
        .mayNotBeAccessedByAnyLayer()
        .whereLayer("cache")
        .mayNotBeAccessedByAnyLayer()
        .whereLayer("harness")
        .mayOnlyBeAccessedByLayers("cli")
        .whereLayer("void-gen")
        .mayOnlyBeAccessedByLayers("cli", "harness")
        .whereLayer("solid")
        .mayOnlyBeAccessedByLayers("cli", "harness", "void-gen")
        .check(CLASSES);
  }

  @Test
  void theEnginesGroupsFollowTheWayOfAQuery() {
    Map<String, List<String>> mayUse =
        Map.of(
            "base",
            List.of(),
            "sparql",
            List.of("base"),
            "web",
            List.of("base"),
            "store",
            List.of("base", "sparql"),
            "diagnosis",
            List.of("base", "sparql", "store"),
            "plan",
            List.of("base", "sparql", "store"),
            "exec",
            List.of("base", "sparql", "store", "plan"),
            "source",
            List.of("base", "sparql", "store", "plan", "exec", "web"),
            "run",
            List.of("base", "sparql", "store", "plan", "exec", "web", "source", "diagnosis"),
            "live",
            List.of("base", "sparql", "store", "plan", "exec", "web", "source", "run"));
    mayUse.forEach(
        (group, allowed) ->
            noClasses()
                .that()
                .resideInAPackage(engine(group))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                    mayUse.keySet().stream()
                        .filter(other -> !other.equals(group) && !allowed.contains(other))
                        .map(ArchitectureTest::engine)
                        .toArray(String[]::new))
                .check(CLASSES));
  }

  private static String engine(String group) {
    return "dev.podwalk.internal." + group + "..";
  }

  @Test
  void theLibraryKnowsNeitherJettyNorPicocli() {
    noClasses()
        .that()
        .resideOutsideOfPackages(CLI)
        .and()
        .resideOutsideOfPackages(HARNESS)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.eclipse.jetty..", "picocli..")
        .check(CLASSES);
  }

  @Test
  void onlyTheCacheKnowsItsStore() {
    noClasses()
        .that()
        .resideOutsideOfPackages("..internal.cache", "..internal.segment")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.sqlite..", "java.sql..")
        .check(CLASSES);
  }

  @Test
  void packagesFormNoCycle() {
    slices().matching("dev.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void thePublicApiShowsNoInternalType() {
    Stream<JavaClass> api =
        CLASSES.stream()
            .filter(
                type ->
                    !type.getPackageName().contains("internal")
                        && type.getModifiers().contains(JavaModifier.PUBLIC));
    assertThat(
            api.flatMap(type -> type.getCodeUnits().stream())
                .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
                .flatMap(member -> member.getAllInvolvedRawTypes().stream())
                .map(JavaClass::getName))
        .isNotEmpty()
        .noneMatch(name -> name.contains(".internal."));
  }
}
