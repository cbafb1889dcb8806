package org.epiunwarp.phantom;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.epiunwarp.format.Images;
import org.epiunwarp.scan.Series;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ShippedFilesTest {
  @ParameterizedTest
  @ValueSource(strings = {"up", "down"})
  void testDataIsWhatTheGeneratorMakes(String name, @TempDir Path folder) throws IOException {
    ShippedFiles.writeTestData(folder);
    Series fresh = Images.open(folder.resolve(name + ".nii.gz"));
    Series shipped = Images.open(ShippedFiles.TEST_DATA.resolve(name + ".nii.gz"));
    assertArrayEquals(fresh.geometry().size(), shipped.geometry().size());
    assertArrayEquals(fresh.geometry().spacing(), shipped.geometry().spacing());
    // Another platform's logarithm may tip a value's rounding.
    assertArrayEquals(fresh.firstVolume(), shipped.firstVolume(), 1);
    assertEquals(
        Files.readString(folder.resolve(name + ".json")),
        Files.readString(ShippedFiles.TEST_DATA.resolve(name + ".json")));
  }
}
