package org.epiunwarp;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  /** A package may use only those on earlier lines. The empty name is the root package. */
  private static final List<List<String>> ORDER =
      List.of(
          List.of("settings", "remark"),
          List.of("engine.grid"),
          List.of("engine.algebra", "engine.warp"),
          List.of("engine.model"),
          List.of("engine.solve"),
          List.of("engine.estimate"),
          List.of("engine.series"),
          List.of(""),
          List.of("scan", "storage"),
          List.of("format"),
          List.of("phantom", "report"),
          List.of("study"),
          List.of("job"),
          List.of("imagej", "cli"));

  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.epiunwarp");

  @Test
  void everyPackageHasAPlaceInTheOrder() {
    classes().should().resideInAnyPackage(from(0, "none")).check(PRODUCT);
  }

  @Test
  void packagesUseOnlyEarlierOnes() {
    for (int line = 0; line < ORDER.size(); line++) {
      for (String name : ORDER.get(line)) {
        noClasses()
            .that()
            .resideInAPackage(pattern(name))
            .should()
            .dependOnClassesThat()
            .resideInAnyPackage(from(line, name))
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

  private static String[] from(int line, String except) {
    return ORDER.stream()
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
