package org.epiunwarp.job.apply;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.epiunwarp.cli.Invocation;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.format.Images;
import org.epiunwarp.format.text.Gradients;
import org.epiunwarp.job.PairFiles;
import org.epiunwarp.job.ResultFiles;
import org.epiunwarp.job.source.FieldRecord;
import org.epiunwarp.scan.Affine;
import org.epiunwarp.scan.Series;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What {@code apply} makes of series that are not what they claim, or are no magnitudes. */
class ApplyChecksTest {
  @TempDir static Path folder;
  private static PairFiles files;
  private static Path out;

  @BeforeAll
  static void correctPair() throws IOException {
    files = new PairFiles(folder);
    out = folder.resolve("applied.nii");
    Invocation.of("correct", files.up, files.down, "--out", files.out).ends(0);
  }

  private static Invocation apply(String stem, String direction, float[]... volumes)
      throws IOException {
    files.sidecar(stem, direction, 0.05);
    return apply(files.image(stem + ".nii", volumes));
  }

  private static Invocation apply(Path series) {
    return Invocation.of("apply", series, "--field", files.out, "--out", out, "--overwrite");
  }

  @Test
  void aWrongPolarityIsNamedEvenInAnotherContrastOnAMovedHead() throws IOException {
    RigidMotion moved = RigidMotion.ofDegrees(new double[] {1, 0, -1}, new double[] {0.5, 1, 0.5});
    float[] bold = PairFiles.PHANTOM.fmri(1).withStart(moved).volumes()[0];
    for (float[] volume : List.of(PairFiles.SCANS.first, bold)) {
      apply("wrong", "j-", volume).ends(0, "Warning", "opposite polarity", "--pe");
      String said = apply("right", "j", volume).ends(0).out();
      assertFalse(said.contains("Warning"), said);
    }
  }

  @Test
  void aSeriesThatComesBackIsWarnedOf() throws IOException {
    apply("once", "j", PairFiles.SCANS.first).ends(0);
    Path again = Files.copy(out, folder.resolve("again.nii"));
    files.sidecar("again", "j", 0.05);
    apply(again).ends(0, "Warning: The series is marked as already corrected");
    apply("elsewhere", "j", PairFiles.SCANS.object).ends(0, "better without the correction");
  }

  @Test
  void aTableOfAnotherLengthIsRefused() throws IOException {
    float[] volume = PairFiles.SCANS.first;
    files.text("short.bval", "0 1000\n");
    apply("short", "j", volume, volume, volume).ends(2, "short.bval", "2 b-values", "3 volumes");
  }

  @Test
  void aDamagedCombinedImageCostsOnlyTheCheck(@TempDir Path copy) throws IOException {
    for (String name : List.of(ResultFiles.REPORT, ResultFiles.DISPLACEMENT)) {
      Files.copy(files.out.resolve(name), copy.resolve(name));
    }
    Files.writeString(copy.resolve(ResultFiles.COMBINED), "");
    Invocation.of("apply", files.up, "--field", copy, "--out", copy.resolve("a.nii"))
        .ends(0, "not compared");
  }

  /** The field stretches by a tenth, and lands between voxels, where a wrap would be smeared. */
  @ParameterizedTest
  @CsvSource({"-4096, 8192", "0, 4096", "-3.14159, 6.28318"})
  void aPhaseIsMovedAsAnAngleInAnyUnit(double low, double turn) throws IOException {
    float[] hertz = new float[PairFiles.GEOMETRY.voxels()];
    float[] phase = new float[hertz.length];
    for (int i = 0; i < hertz.length; i++) {
      int j = i / 24 % 32;
      hertz[i] = 30 + 2 * (j - 16);
      phase[i] = (float) (low + turn * turns(i, j));
    }
    files.text(
        "angle.json",
        "{\"PhaseEncodingDirection\": \"j\", \"TotalReadoutTime\": 0.05, \"ImageType\": [\"P\"]}");
    Invocation.of(
            "apply",
            files.image("angle.nii", phase),
            "--field",
            files.image("hz.nii", hertz),
            "--out",
            out,
            "--overwrite")
        .ends(0, "phase image");
    float[] moved = Images.open(out).firstVolume();
    for (int i = 0; i < moved.length; i++) {
      int j = i / 24 % 32;
      if (j > 3 && j < 25) {
        double miss = (moved[i] - low) / turn - turns(i, j + 0.05 * hertz[i]);
        assertEquals(0, miss - Math.rint(miss), 0.005);
      }
    }
  }

  private static double turns(int voxel, double j) {
    return (0.0713 * j + 0.0171 * (voxel % 24) + 0.0037 * Math.floorDiv(voxel, 24 * 32)) % 1;
  }

  @Test
  void theGradientsTurnBackWithTheSecondScan() throws IOException {
    Path results = Path.of("test-data", "results-v1");
    RigidMotion motion = FieldRecord.read(results).pose(1);
    assertTrue(motion.degrees() > 1);
    // The head's own second axis, as the scanner saw it then.
    double[] played = Affine.rigid(motion.turnDegrees(), new double[3]).apply(0, 1, 0);
    files.text("dwi.bval", "1000");
    files.text("dwi.bvec", -played[0] + "\n" + played[1] + "\n" + played[2]);
    Invocation.of(
            "apply",
            files.image("dwi.nii", PairFiles.SCANS.second),
            "--field",
            results,
            "--as",
            "second",
            "--out",
            out,
            "--overwrite")
        .ends(0);
    Series written = Images.open(out);
    assertArrayEquals(new double[] {0, 1, 0}, Gradients.beside(out, written).directions()[0], 1e-6);
  }
}
