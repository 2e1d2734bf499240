package io.hdfsentropy.it;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.util.jar.JarFile;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The rules of CONTRIBUTING.md, checked on the jar that ships. */
class ArchitectureIT {
  private static final String CORE = "io.hdfsentropy.core..";
  private static final String BRIDGES = "org.apache.hadoop..";

  private static JavaClasses product;

  @BeforeAll
  static void importTheJar() throws IOException {
    try (JarFile jar = new JarFile(JarIT.JAR.toFile())) {
      product =
          new ClassFileImporter()
              .withImportOption(location -> !location.contains("/shaded/"))
              .importJar(jar);
    }
  }

  @Test
  void coreKnowsNothingOfHadoop() {
    classes()
        .that()
        .resideInAPackage(CORE)
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(CORE, "java..", "io.hdfsentropy.shaded..", "org.jspecify..")
        .check(product);
  }

  @Test
  void coreReadsNoFilesAndWritesNoPages() {
    noClasses()
        .that()
        .resideInAPackage(CORE)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "java.nio.file..", "java.net..", "..jackson..", "..csv..", "..mustache..")
        .check(product);
  }

  @Test
  void coreIsGivenItsClockAndItsRandomness() {
    noClasses()
        .that()
        .resideInAPackage(CORE)
        .should()
        .callCodeUnitWhere(
            describe(
                "reads a clock or makes randomness",
                call ->
                    call.getTarget()
                        .getFullName()
                        .matches(
                            "java\\.(lang\\.(System\\.(nanoTime|currentTimeMillis)|Math\\.random)|time\\.\\w+\\.now|util\\.(\\w*Random\\.<init>|concurrent\\.ThreadLocalRandom\\.current))\\(.*")))
        .check(product);
  }

  @Test
  void importsRunOneWay() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("core")
        .definedBy(CORE)
        .layer("support")
        .definedBy("io.hdfsentropy.support..")
        .layer("plugin")
        .definedBy("io.hdfsentropy.placement..", "io.hdfsentropy.reads..")
        .layer("monitor")
        .definedBy("io.hdfsentropy.monitor..")
        .layer("datanode")
        .definedBy("io.hdfsentropy.datanode..")
        .layer("balancer")
        .definedBy("io.hdfsentropy.balancer..")
        .layer("cli")
        .definedBy("io.hdfsentropy.cli..")
        .layer("router")
        .definedBy("io.hdfsentropy.router..")
        .whereLayer("plugin")
        .mayNotBeAccessedByAnyLayer()
        .whereLayer("monitor")
        .mayNotBeAccessedByAnyLayer()
        .whereLayer("datanode")
        .mayNotBeAccessedByAnyLayer()
        .whereLayer("balancer")
        .mayNotBeAccessedByAnyLayer()
        .whereLayer("cli")
        .mayNotBeAccessedByAnyLayer()
        .whereLayer("router")
        .mayNotBeAccessedByAnyLayer()
        .ensureAllClassesAreContainedInArchitectureIgnoring(BRIDGES)
        .check(product);
    slices().matching("io.hdfsentropy.(**)").should().beFreeOfCycles().check(product);
  }

  @Test
  void learnedModelIsKnownOnlyWhereItsFlagIsFollowed() {
    noClasses()
        .that()
        .resideOutsideOfPackage("..pacing.learned")
        .and()
        .doNotHaveFullyQualifiedName("io.hdfsentropy.balancer.pacing.Pacing")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("..pacing.learned")
        .check(product);
  }

  @Test
  void bridgesHoldNoneOfTheProductsLogic() {
    noClasses()
        .that()
        .resideInAPackage(BRIDGES)
        .should()
        .dependOnClassesThat()
        .resideInAPackage("io.hdfsentropy..")
        .check(product);
  }

  @Test
  void onlyBridgesUseReflection() {
    noClasses()
        .that()
        .resideOutsideOfPackage(BRIDGES)
        .and()
        .haveSimpleNameNotEndingWith("Bridge")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("java.lang.reflect..")
        .check(product);
  }

  @Test
  void noStaticFieldCanBeReassigned() {
    fields().that().areStatic().should().beFinal().check(product);
  }
}
