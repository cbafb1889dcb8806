package org.epiunwarp.imagej;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LayersTest {
  private static final String FRONT = "org.epiunwarp.imagej";

  /** A package may use only those before it. */
  private static final String[] ORDER =
      Stream.of(".image", ".macro", ".view", ".dialog", ".menu", "")
          .map(FRONT::concat)
          .toArray(String[]::new);

  @Test
  void packagesUseOnlyEarlierOnes() {
    JavaClasses front =
        new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages(FRONT);
    classes().should().resideInAnyPackage(ORDER).check(front);
    for (int i = 0; i + 1 < ORDER.length; i++) {
      noClasses()
          .that()
          .resideInAPackage(ORDER[i])
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(Arrays.copyOfRange(ORDER, i + 1, ORDER.length))
          .check(front);
    }
  }
}
