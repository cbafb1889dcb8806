package org.epiunwarp.released;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Whatever a release offered keeps working. Its list is never edited; a new release adds its own.
 */
class ReleasedSurfaceTest {
  private static List<String> released;
  private static Set<String> current;

  @BeforeAll
  static void survey(@TempDir Path folder) throws Exception {
    released =
        Stream.concat(read("0.1.0.txt").stream(), read("0.2.0.txt").stream()).distinct().toList();
    current = Surface.lines(folder);
  }

  private static List<String> read(String name) throws IOException {
    try (InputStream in = ReleasedSurfaceTest.class.getResourceAsStream(name)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8).lines().toList();
    }
  }

  private static List<String> missing(List<String> promised, Set<String> offered) {
    return promised.stream().filter(line -> !offered.contains(line)).toList();
  }

  @Test
  void nothingReleasedIsMissing() {
    assertEquals(List.of(), missing(released, current));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "type",
        "member",
        "parameter",
        "flag",
        "menu",
        "macro",
        "window",
        "table",
        "figure",
        "file",
        "key",
        "column"
      })
  void theLossOfAnyKindOfNameIsSeen(String kind) {
    String lost =
        released.stream().filter(line -> line.startsWith(kind + " ")).findFirst().orElseThrow();
    Set<String> poorer = new HashSet<>(released);
    poorer.remove(lost);
    assertEquals(List.of(lost), missing(released, poorer));
  }

  @Test
  void aChangedSignatureCountsAsLost() {
    List<String> promised =
        Signatures.of(Before.class).stream().map(line -> line.replace("Before", "After")).toList();
    List<String> lost = missing(promised, new HashSet<>(Signatures.of(After.class)));
    assertEquals(4, lost.size(), lost.toString());
    assertFalse(lost.toString().contains("kept"));
  }

  /** An API as it was released. */
  public abstract static class Before {
    public abstract void kept();

    public abstract void hidden();

    public abstract int widened();

    public abstract void retyped(List<String> values);

    public void nowDemanded() {}
  }

  /** The same after four changes that each break a caller. */
  public abstract static class After {
    public abstract void kept();

    abstract void hidden();

    public abstract long widened();

    public abstract void retyped(List<Integer> values);

    public abstract void nowDemanded();
  }
}
