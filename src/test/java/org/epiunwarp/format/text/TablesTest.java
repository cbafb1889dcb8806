package org.epiunwarp.format.text;

import static org.epiunwarp.Refusals.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.epiunwarp.scan.Affine;
import org.epiunwarp.scan.Geometry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TablesTest {
  private static final Geometry RADIOLOGICAL =
      Geometry.of(new int[] {4, 4, 4}, Affine.scaling(-2, 2, 2));
  private static final Geometry NEUROLOGICAL =
      Geometry.of(new int[] {4, 4, 4}, Affine.scaling(2, 2, 2));

  @TempDir Path folder;

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("table.txt"), text);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0 1000 2.5",
        "\ufeff 0\t1e3  2.5 \r\n\r\n",
        "0\r1000\r2.5\r",
        "0,1000,2.5",
        "[0, 1000, 2.5]",
        "0;1000;2,5",
        "0,000 1000,000 2,500000",
        "\"0\",\"1000\",\"2.5\"",
        "# b-values\n0 1000\n2.5 # last",
        "0\u00a01000\u00a0+2.5"
      })
  void readsBValuesHoweverTheyAreSpaced(String text) throws IOException {
    assertArrayEquals(new double[] {0, 1000, 2.5}, Gradients.readValues(file(text), 3));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0 1000|2 b-values",
        "0 1000 x|is not a number",
        "0 1,000 2,000|thousands",
        "0 -1 0|negative",
        "0 1 1e999|is not a number",
        "''|0 b-values"
      })
  void refusesBValuesThatItWouldHaveToGuess(String text, String cause) {
    assertRefused(() -> Gradients.readValues(file(text), 3), "table.txt", cause);
  }

  @Test
  void readsDirectionsInRowsOrColumns() throws IOException {
    double[][] expected = {{1, 2, 3}, {4, 5, 6}};
    assertArrayEquals(expected, Gradients.readDirections(file("1 4\n2 5\n3 6"), 2, RADIOLOGICAL));
    assertArrayEquals(expected, Gradients.readDirections(file("-1 2 3\n-4 5 6"), 2, NEUROLOGICAL));
    assertRefused(() -> Gradients.readDirections(file("1 4\n2 5"), 2, RADIOLOGICAL), "three rows");
  }

  @Test
  void acqParamsReverseOnlyTheFirstIndexOfANeurologicalImage() throws IOException {
    String text = "1 0 0 0.05\n0 -1 0 0.0625\n0 0 1 1\n";
    List<AcqParams> rows = AcqParams.read(file(text), NEUROLOGICAL);
    assertEquals("[i-, j-, k]", rows.stream().map(row -> row.encoding).toList().toString());
    assertEquals("i", AcqParams.read(file(text), RADIOLOGICAL).get(0).encoding.toString());
    assertEquals(
        text, String.join("", rows.stream().map(row -> row.format(NEUROLOGICAL)).toList()));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"0 1 0", "1 1 0 0.05", "0 0 0 0.05", "0 1 0 -1", "0 1 0 0.05 0 -1 0 0.05"})
  void refusesABadRowOfAcqParams(String row) {
    assertRefused(
        () -> AcqParams.read(file("0 1 0 0.05\n" + row), RADIOLOGICAL), "table.txt, row 2");
  }

  @Test
  void textStaysTextInACsvFile() {
    assertEquals(
        "'=1+1,'+x,'-y,'@z,' =a,-2,,,plain\n",
        Csv.commaSeparated()
            .row("=1+1", "+x", "-y", "@z", " =a", -2, Double.NaN, null, "plain")
            .toString());
    assertEquals(
        "\"a,b\"\t\"say \"\"hi\"\"\"\t\"c\td\ne\"\n",
        Csv.tabSeparated().row("a,b", "say \"hi\"", "c\td\ne").toString());
  }
}
