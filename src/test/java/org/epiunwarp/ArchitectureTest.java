package org.epiunwarp;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.equivalentTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.remark.Remarks;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  /** A package may use only those on earlier lines. The empty name is the root package. */
  private static final List<List<String>> ORDER =
      List.of(
          List.of("settings", "remark", "progress"),
          List.of("engine.grid"),
          List.of("engine.algebra", "engine.warp"),
          List.of("engine.model"),
          List.of("engine.solve"),
          List.of("engine.match"),
          List.of("engine.estimate"),
          List.of("engine.verdict", "engine.series", "engine.map"),
          List.of("engine.field", "engine.structural", "imglib"),
          List.of(""),
          List.of("storage"),
          List.of("scan"),
          List.of("format"),
          List.of("phantom", "report"),
          List.of("study"),
          List.of("job"),
          List.of("imagej", "cli"));

  /** Within {@code format}: the formats know nothing of each other, but for their text files. */
  private static final List<List<String>> FORMATS =
      List.of(
          List.of("format.text"),
          List.of("format.nifti", "format.tiff", "format.dicom", "format.bruker"));

  private static final List<List<String>> JOBS =
      List.of(
          List.of("job.source"),
          List.of("job.series"),
          List.of("job.correct", "job.study", "job.apply"),
          List.of("job.plan"),
          List.of("job.bids", "job.folder"));

  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.epiunwarp");

  @Test
  void everyPackageHasAPlaceInTheOrder() {
    classes().should().resideInAnyPackage(from(ORDER, 0, "none")).check(PRODUCT);
    classes()
        .that()
        .resideInAPackage("org.epiunwarp.format.*..")
        .should()
        .resideInAnyPackage(from(FORMATS, 0, "none"))
        .check(PRODUCT);
    classes()
        .that()
        .resideInAPackage("org.epiunwarp.job.*..")
        .should()
        .resideInAnyPackage(from(JOBS, 0, "none"))
        .check(PRODUCT);
  }

  @Test
  void packagesUseOnlyEarlierOnes() {
    List.of(ORDER, FORMATS, JOBS).forEach(ArchitectureTest::holdOrder);
  }

  /** This also keeps {@code format} above its formats, and {@code job} below its jobs. */
  @Test
  void noPackagesRunInACircle() {
    slices().matching("org.(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void theRootIsThePublicApiAndOnlyItsExceptionIsUsedInside() {
    classes()
        .that()
        .resideInAPackage("org.epiunwarp")
        .and()
        .areTopLevelClasses()
        .and()
        .doNotHaveSimpleName("package-info")
        .should()
        .bePublic()
        .check(PRODUCT);
    noClasses()
        .that()
        .resideOutsideOfPackage("org.epiunwarp")
        .should()
        .dependOnClassesThat(
            resideInAPackage("org.epiunwarp").and(not(equivalentTo(InputException.class))))
        .check(PRODUCT);
  }

  /** A step that depends on a finding takes it from the code that made it, as a value. */
  @Test
  void causesAreReadOnlyToBeShownOrStored() {
    noClasses()
        .that()
        .resideOutsideOfPackage("org.epiunwarp.remark")
        .and()
        .haveNameNotMatching(".*\\.(RemarkJson|GroupReport|Messages)\\b.*")
        .should()
        .accessField(Remark.class, "cause")
        .orShould()
        .callMethod(Remarks.class, "causes")
        .check(PRODUCT);
  }

  private static void holdOrder(List<List<String>> order) {
    for (int line = 0; line < order.size(); line++) {
      for (String name : order.get(line)) {
        noClasses()
            .that()
            .resideInAPackage(pattern(name))
            .should()
            .dependOnClassesThat()
            .resideInAnyPackage(from(order, line, name))
            .allowEmptyShould(true)
            .check(PRODUCT);
      }
    }
  }

  @Test
  void librariesStayWithThePackagesThatNeedThem() {
    onlyIn("picocli..", "cli");
    onlyIn("org.scijava..", "imagej");
    onlyIn("ij..", "imagej", "format.tiff");
    onlyIn("java.awt..", "imagej", "format.tiff", "report", "study", "job");
  }

  private static void onlyIn(String library, String... names) {
    noClasses()
        .that()
        .resideOutsideOfPackages(
            List.of(names).stream().map(ArchitectureTest::pattern).toArray(String[]::new))
        .should()
        .dependOnClassesThat()
        .resideInAPackage(library)
        .check(PRODUCT);
  }

  private static String[] from(List<List<String>> order, int line, String except) {
    return order.stream()
        .skip(line)
        .flatMap(List::stream)
        .filter(name -> !name.equals(except))
        .map(ArchitectureTest::pattern)
        .toArray(String[]::new);
  }

  private static String pattern(String name) {
    return name.isEmpty() ? "org.epiunwarp" : "org.epiunwarp." + name + "..";
  }
}
