package org.epiunwarp.remark;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.epiunwarp.job.plan.run.StoredRemarks;
import org.junit.jupiter.api.Test;

/** The manual's page of warnings against the causes that the program has. */
class WarningsPageTest {
  private static final List<Cause> CAUSES =
      new ClassFileImporter()
              .withImportOption(new ImportOption.DoNotIncludeTests())
              .importPackages("org.epiunwarp")
              .stream()
              .filter(type -> type.isEnum() && type.isAssignableTo(Cause.class))
              .flatMap(
                  type -> Stream.ofNullable(type.reflect().getEnumConstants()).flatMap(Stream::of))
              .map(Cause.class::cast)
              .toList();

  /** The codes in the first cell of each row that also has a cause and a cure. */
  private static Set<String> listed() throws IOException {
    return Files.readAllLines(Path.of("docs", "warnings.md")).stream()
        .filter(line -> line.matches("\\| `[^|]+\\|\\s*[^|\\s][^|]*\\|\\s*[^|\\s].*"))
        .flatMap(line -> Stream.of(line.split("\\|")[1].trim().split("[`, ]+")))
        .filter(code -> !code.isEmpty())
        .collect(Collectors.toCollection(TreeSet::new));
  }

  @Test
  void everyWarningHasACauseAndACure() throws IOException {
    Set<String> unlisted =
        CAUSES.stream()
            .filter(cause -> cause.severity() == Severity.WARNING)
            .map(Cause::code)
            .collect(Collectors.toCollection(TreeSet::new));
    assertTrue(unlisted.contains("already_corrected"));
    unlisted.removeAll(listed());
    assertEquals(Set.of(), unlisted);
  }

  @Test
  void thePageListsNoCodeThatIsGone() throws IOException {
    Set<String> stale = listed();
    CAUSES.forEach(cause -> stale.remove(cause.code()));
    stale.remove(StoredRemarks.uncoded(Severity.WARNING, "").cause.code());
    assertEquals(Set.of(), stale);
  }

  @Test
  void aCodeHasOneMeaning() {
    Map<String, Long> shared =
        new HashMap<>(
            CAUSES.stream().collect(Collectors.groupingBy(Cause::code, Collectors.counting())));
    shared.values().removeIf(count -> count == 1);
    assertEquals(Map.of(), shared);
  }
}
