package org.epiunwarp.format.text;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.GradientTable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GradientTableTest {
  private static final Geometry GRID =
      Geometry.unoriented(new int[] {4, 4, 4}, new double[] {1, 1, 1});

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          5 995 1010 10     | {0, 3}       | 0
          0 100 1000        | {0}          | 0
          1000 95 105 200   | {1, 2}       | 0
          300 1000          | {}           | 0
          0 1 1 2.5 0.005   | {0, 4}       | 1
          0.1 0.7 3         | {0}          | 1
          0 5 5 10          | {0, 1, 2, 3} | 0
          0 0.001 0.002     | {0, 1, 2}    | 0
          1 1               | {0, 1}       | 0
          """)
  void theUnweightedVolumesAreFound(String values, String expected, int notes) {
    GradientTable table =
        new GradientTable(
            Arrays.stream(values.split(" ")).mapToDouble(Double::parseDouble).toArray(), null);
    assertEquals(expected, table.unweighted().toString());
    assertEquals(notes, table.remarks("dwi").size());
  }

  @Test
  void aMissingVectorIsNoDirection() throws IOException {
    Path bvec =
        Files.writeString(folder.resolve("a.bvec"), "NaN 2 0 -nan\nnan 0 0 n/a\nNAN 0 0 nan");
    double[][] directions = Gradients.readDirections(bvec, 4, GRID);
    assertArrayEquals(new double[][] {{0, 0, 0}, {2, 0, 0}, {0, 0, 0}, {0, 0, 0}}, directions);
    GradientTable table = new GradientTable(new double[] {0, 1000, 1000, 1000}, directions);
    assertEquals("{1}", table.directed().toString());
  }

  @Test
  void threeVolumesAreToldFromThreeAxesByTheVectorsLengths() throws IOException {
    double[][] expected = {{0, 0, 0}, {0.6, 0.8, 0}, {0.8, 0, 0.6}};
    for (String text : new String[] {"0 .6 .8\n0 .8 0\n0 0 .6", "0 0 0\n.6 .8 0\n.8 0 .6"}) {
      Path bvec = Files.writeString(folder.resolve("a.bvec"), text);
      assertArrayEquals(expected, Gradients.readDirections(bvec, 3, GRID));
    }
  }
}
