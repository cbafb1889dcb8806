package org.epiunwarp.imagej.menu;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.IJ;
import ij.ImagePlus;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.epiunwarp.format.Images;
import org.epiunwarp.format.text.Sidecars;
import org.epiunwarp.imagej.Fixtures;
import org.epiunwarp.imagej.Stacks;
import org.epiunwarp.job.MapFiles;
import org.epiunwarp.job.ResultFiles;
import org.epiunwarp.scan.Affine;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.Reorientation;
import org.epiunwarp.scan.Series;
import org.epiunwarp.scan.SeriesWriter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NiftiActionsTest {
  private static final Geometry OBLIQUE =
      Geometry.of(
          Fixtures.PHANTOM.size(),
          Affine.rigid(new double[] {10, -20, 5}, new double[] {3, -40, 7})
              .after(Affine.scaling(-7, 7, 12)));

  @TempDir Path folder;

  /** A diffusion series whose second volume would spoil an estimate. */
  private Path series(String name, int scan) throws IOException {
    Path file = folder.resolve(name + ".nii");
    try (SeriesWriter writer = Images.create(file, OBLIQUE, 2, 2.5)) {
      writer.write(Fixtures.values(scan));
      writer.write(Fixtures.values(1 - scan));
    }
    byte[] bytes = Files.readAllBytes(file);
    // The slope and the intercept.
    ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).putFloat(112, 2).putFloat(116, 1);
    Files.write(file, bytes);
    Files.writeString(
        folder.resolve(name + ".json"), "{\"Site\": \"Zürich <1>\", \"Times\": [0, 0.25]}");
    Files.writeString(folder.resolve(name + ".bval"), "5 1000\n");
    Files.writeString(folder.resolve(name + ".bvec"), "0 1\n0 0\n0 0\n");
    return file;
  }

  @Test
  void aRoundTripLosesNothingEvenByWayOfTiff() throws IOException {
    Path original = series("dwi", 0);
    String tiff = folder.resolve("between.tif").toString();
    IJ.saveAsTiff(Fixtures.open(original), tiff);
    Path copy = folder.resolve("copy.nii.gz");
    Fixtures.save(IJ.openImage(tiff), copy, "");
    Series saved = Images.open(copy);
    assertEquals(2, saved.volumes());
    assertEquals(2.5, saved.repetitionTime());
    assertEquals(2 * Fixtures.values(0)[3000] + 1, saved.firstVolume()[3000]);
    assertArrayEquals(Stacks.pixels(Fixtures.open(original)), Stacks.pixels(Fixtures.open(copy)));
    assertTrue(saved.geometry().isOriented());
    assertEquals(
        0,
        Objects.requireNonNull(
                Reorientation.find(saved.geometry(), Images.open(original).geometry()))
            .mismatch(),
        1e-5);
    assertEquals(Sidecars.beside(original).toJson(), Sidecars.beside(copy).toJson());
    for (String extension : List.of(".bval", ".bvec")) {
      assertEquals(
          -1,
          Files.mismatch(folder.resolve("dwi" + extension), folder.resolve("copy" + extension)));
    }
  }

  @Test
  void theFieldComesFromTheUnweightedVolumes() throws IOException {
    Path up = series("up", 0);
    Path down = series("down", 1);
    Fixtures.run(
        new FilesAction(), "first=[" + up + "] second=[" + down + "] output=[" + folder + "/out]");
    assertArrayEquals(
        Images.open(folder.resolve("out/displacement.nii.gz")).firstVolume(),
        Stacks.pixels(Fixtures.correct(Fixtures.open(up), Fixtures.open(down), "").field()));
  }

  @Test
  void aResizedImageDoesNotKeepAnAffineThatIsNoLongerTrue() {
    ImagePlus image = Fixtures.open(Fixtures.UP);
    image.setStack(image.getStack().crop(5, 5, 0, 30, 30, 40));
    Path file = folder.resolve("cropped.nii");
    Fixtures.save(image, file, "");
    assertFalse(Images.open(file).geometry().isOriented());
    assertFalse(Files.exists(folder.resolve("cropped.json")));
  }

  @Test
  void aFileIsReplacedOnlyOnRequest() {
    Path file = folder.resolve("scan.nii");
    Fixtures.save(Fixtures.image(0), file, "");
    Fixtures.assertRefused("Add \"overwrite\"", () -> Fixtures.save(Fixtures.image(1), file, ""));
    assertArrayEquals(Fixtures.values(0), Images.open(file).firstVolume());
    Fixtures.save(Fixtures.image(1), file, "overwrite");
    assertArrayEquals(Fixtures.values(1), Images.open(file).firstVolume());
  }

  @Test
  void aMacroCorrectsAFileByAGradientEchoMap(@TempDir Path scans) {
    MapFiles files = new MapFiles(scans);
    files.write("a_magnitude1", "", MapFiles.magnitude());
    Path map = files.write("a_phasediff", MapFiles.TIMES, MapFiles.siemensDifference());
    Path run = files.run("run", "PhaseEncodingDirection: j");
    Fixtures.run(
        new FilesAction(),
        "first=[" + run + "] fieldmap=[" + map + "] output=[" + scans.resolve("out") + "]");
    MapFiles.assertCorrected(scans.resolve("out").resolve(ResultFiles.FIRST));
  }
}
