package org.epiunwarp.job.pair;

import static org.epiunwarp.Refusals.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.epiunwarp.format.Images;
import org.epiunwarp.format.text.Sidecar;
import org.epiunwarp.job.PairFiles;
import org.epiunwarp.remark.Severity;
import org.epiunwarp.scan.Affine;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.Reorientation;
import org.epiunwarp.settings.Settings;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScanPairTest {
  private static final float[] UP = PairFiles.SCANS.first;
  private static final float[] DOWN = PairFiles.SCANS.second;

  private PairFiles files;

  @BeforeEach
  void writePair(@TempDir Path folder) throws IOException {
    files = new PairFiles(folder);
  }

  private PairRequest request() {
    return new PairRequest(files.up, files.down);
  }

  private PairRequest request(ScanRequest first) {
    return new PairRequest(first, new ScanRequest(files.down));
  }

  private static ScanPair load(PairRequest request) {
    return new ScanPair(request, Settings.defaults());
  }

  @ParameterizedTest
  @CsvSource({"j,j-,j,false", "j-,j,j-,false", "'',j,j-,false", "j-,'',j-,false", "'','',j,true"})
  void takesTheDirectionFromEitherSidecarOrTheImages(
      String up, String down, String expected, boolean assumed) throws IOException {
    files.sidecar("up", up, 0.05);
    files.sidecar("down", down, 0.05);
    ScanPair pair = load(request());
    assertEquals(expected, pair.acquisition.direction.toString());
    assertEquals(assumed, pair.acquisition.polarityAssumed);
    assertEquals(assumed, pair.remarks.has(PairCause.AXIS_FOUND));
    assertEquals(assumed, pair.remarks.has(PairCause.POLARITY_ASSUMED));
  }

  @ParameterizedTest
  @CsvSource({"j,same phase-encoding direction", "i-,different axes"})
  void refusesContradictionsUnlessTheUserSettlesThem(String down, String cause) throws IOException {
    files.sidecar("down", down, 0.05);
    assertRefused(() -> load(request()), "up.nii.gz", "down.nii.gz", cause, "--pe");
    assertTrue(
        load(request().phaseEncoding("j"))
            .remarks
            .of(Severity.WARNING)
            .get(0)
            .toString()
            .contains("taken as j-"));
  }

  @ParameterizedTest
  @CsvSource({
    "0.05,0.04,,0.05,0.04",
    ",0.04,,0.04,0.04",
    "0.05,0.05,0.1,0.1,0.1",
    "0.5,0.04,0.05,0.05,0.04",
    "-1,-1,0.03,0.03,0.03",
    ",,,NaN,NaN"
  })
  void settlesTheReadoutTimes(Double up, Double down, Double given, double first, double second)
      throws IOException {
    files.sidecar("up", "j", up);
    files.sidecar("down", "j-", down);
    Acquisition acquisition = load(request(new ScanRequest(files.up).readout(given))).acquisition;
    assertEquals(
        List.of(first, second), List.of(acquisition.firstReadout, acquisition.secondReadout));
  }

  @Test
  void aCallersSidecarReplacesTheOneBesideTheImage() throws IOException {
    Sidecar merged = Sidecar.read(files.text("merged.json", "{\"TotalReadoutTime\": 0.07}"));
    files.text("up.json", "broken");
    assertEquals(
        0.07, load(request(new ScanRequest(files.up).sidecar(merged))).acquisition.firstReadout);
  }

  @Test
  void estimatesFromTheChosenElseTheUnweightedElseAllVolumes() throws IOException {
    files.image("up.nii.gz", UP, PairFiles.times(1.2, UP), PairFiles.times(1.1, UP));
    assertArrayEquals(PairFiles.times(1.1, UP), load(request()).first(), 0.01f);
    files.text("up.bval", "0 1000 50");
    assertArrayEquals(PairFiles.times(1.05, UP), load(request()).first(), 0.01f);
    assertArrayEquals(
        PairFiles.times(1.15, UP),
        load(request(new ScanRequest(files.up).volumes("1-2"))).first(),
        0.01f);
    assertRefused(
        () -> load(request(new ScanRequest(files.up).volumes("0,3"))), "--first-volumes", "0-2");
    files.text("up.bval", "700 1000 1000");
    assertRefused(() -> load(request()), "up.bval", "--first-volumes");
  }

  @Test
  void matchesASecondScanThatIsStoredOtherwise() throws IOException {
    Geometry stored =
        Geometry.of(
            new int[] {32, 24, 16},
            PairFiles.GEOMETRY.affine().after(new Affine(0, 1, 0, 0, -1, 0, 0, 31, 0, 0, 1, 0)));
    Images.write(
        files.down,
        stored,
        Reorientation.find(PairFiles.GEOMETRY, stored).apply(DOWN, new float[DOWN.length]));
    files.sidecar("down", "i", 0.05);
    ScanPair pair = load(request());
    assertArrayEquals(DOWN, pair.second());
    assertEquals("j", pair.acquisition.direction.toString());
  }

  @Test
  void splitsOneFileByItsAcqParams() throws IOException {
    Path both =
        files.image("both.nii", DOWN, UP, PairFiles.times(1.2, DOWN), PairFiles.times(9, UP));
    files.text("both.bval", "0 0 0 1000");
    Path table = files.text("acqp.txt", "0 -1 0 0.05\n0 1 0 0.04\n".repeat(2));
    ScanPair pair = load(new PairRequest(both, both).acqParams(table));
    assertArrayEquals(PairFiles.times(1.1, DOWN), pair.first(), 0.01f);
    assertArrayEquals(UP, pair.second());
    assertEquals(-0.05, pair.acquisition.voxelsPerHz());
    assertEquals(0.04, pair.acquisition.secondReadout);
  }

  @ParameterizedTest
  @CsvSource({
    "0 1 0 .05/0 -1 0 .05,2 rows for 3 volumes",
    "0 1 0 .05/0 1 0 .05/0 1 0 .05,same polarity"
  })
  void refusesAcqParamsThatDoNotDescribeAPair(String rows, String cause) throws IOException {
    Path both = files.image("both.nii", UP, DOWN, UP);
    Path table = files.text("acqp.txt", rows.replace('/', '\n'));
    assertRefused(() -> load(new PairRequest(both, both).acqParams(table)), "acqp.txt", cause);
  }

  @Test
  void acqParamsDescribeTwoFilesByImageOrByVolume() throws IOException {
    files.image("up.nii.gz", UP, UP);
    for (int rows = 1; rows <= 2; rows++) {
      Path table = files.text("acqp.txt", "0 -1 0 0.03\n".repeat(rows) + "0 1 0 0.03");
      assertEquals(-0.03, load(request().acqParams(table)).acquisition.voxelsPerHz());
    }
  }
}
