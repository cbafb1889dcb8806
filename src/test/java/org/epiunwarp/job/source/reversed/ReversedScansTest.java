package org.epiunwarp.job.source.reversed;

import static org.epiunwarp.Refusals.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.epiunwarp.format.Images;
import org.epiunwarp.format.ScanFiles;
import org.epiunwarp.format.text.Sidecars;
import org.epiunwarp.job.PairFiles;
import org.epiunwarp.job.source.Acquisition;
import org.epiunwarp.remark.Severity;
import org.epiunwarp.scan.Affine;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.Overrides;
import org.epiunwarp.scan.Reorientation;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.scan.Sidecar;
import org.epiunwarp.settings.Settings;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReversedScansTest {
  private static final float[] UP = PairFiles.SCANS.first;
  private static final float[] DOWN = PairFiles.SCANS.second;

  private PairFiles files;

  @BeforeEach
  void writePair(@TempDir Path folder) throws IOException {
    files = new PairFiles(folder);
  }

  private ReversedRequest request() {
    return new ReversedRequest(files.up, files.down);
  }

  private ReversedRequest request(Scan first) {
    return new ReversedRequest(List.of(first, ScanFiles.open(files.down)));
  }

  private ReversedRequest request(Overrides ofFirst) {
    return request(ScanFiles.open(files.up).with(ofFirst));
  }

  private static ReversedScans load(ReversedRequest request) {
    return new ReversedScans(request, Settings.defaults());
  }

  @ParameterizedTest
  @CsvSource({"j,j-,j,false", "j-,j,j-,false", "'',j,j-,false", "j-,'',j-,false", "'','',j,true"})
  void takesTheDirectionFromEitherSidecarOrTheImages(
      String up, String down, String expected, boolean assumed) throws IOException {
    files.sidecar("up", up, 0.05);
    files.sidecar("down", down, 0.05);
    ReversedScans pair = load(request());
    assertEquals(expected, pair.acquisition.direction(0).toString());
    assertEquals(assumed, pair.acquisition.polarityAssumed);
    assertEquals(assumed, pair.remarks.causes().contains(PairCause.AXIS_FOUND));
    assertEquals(assumed, pair.remarks.causes().contains(PairCause.POLARITY_ASSUMED));
  }

  @ParameterizedTest
  @CsvSource({"j,same phase-encoding direction", "i-,different axes"})
  void refusesContradictionsUnlessTheUserSettlesThem(String down, String cause) throws IOException {
    files.sidecar("down", down, 0.05);
    assertRefused(() -> load(request()), "up.nii.gz", "down.nii.gz", cause, "--pe");
    assertTrue(
        load(request(Overrides.NONE.direction("j")))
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
    Acquisition acquisition = load(request(Overrides.NONE.readout(given))).acquisition;
    assertEquals(List.of(first, second), List.of(acquisition.readout(0), acquisition.readout(1)));
  }

  @Test
  void aCallersSidecarReplacesTheOneBesideTheImage() throws IOException {
    Sidecar merged = Sidecars.read(files.text("merged.json", "{\"TotalReadoutTime\": 0.07}"));
    files.text("up.json", "broken");
    assertEquals(0.07, load(request(ScanFiles.open(files.up).with(merged))).acquisition.readout(0));
  }

  @Test
  void estimatesFromTheChosenElseTheUnweightedElseAllVolumes() throws IOException {
    files.image("up.nii.gz", UP, PairFiles.times(1.2, UP), PairFiles.times(1.1, UP));
    assertArrayEquals(PairFiles.times(1.1, UP), load(request()).mean(0), 0.01f);
    files.text("up.bval", "0 1000 50");
    assertArrayEquals(PairFiles.times(1.05, UP), load(request()).mean(0), 0.01f);
    assertArrayEquals(
        PairFiles.times(1.15, UP), load(request(Overrides.NONE.volumes("1-2"))).mean(0), 0.01f);
    assertRefused(() -> load(request(Overrides.NONE.volumes("0,3"))), "--first-volumes", "0-2");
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
    ReversedScans pair = load(request());
    assertArrayEquals(DOWN, pair.mean(1));
    assertEquals("j", pair.acquisition.direction(0).toString());
  }

  @Test
  void splitsOneFileByItsAcqParams() throws IOException {
    Path both =
        files.image("both.nii", DOWN, UP, PairFiles.times(1.2, DOWN), PairFiles.times(9, UP));
    files.text("both.bval", "0 0 0 1000");
    Path table = files.text("acqp.txt", "0 -1 0 0.05\n0 1 0 0.04\n".repeat(2));
    ReversedScans pair = load(new ReversedRequest(both, both).acqParams(table));
    assertArrayEquals(PairFiles.times(1.1, DOWN), pair.mean(0), 0.01f);
    assertArrayEquals(UP, pair.mean(1));
    assertEquals(-0.05, pair.acquisition.voxelsPerHz());
    assertEquals(0.04, pair.acquisition.readout(1));
  }

  @ParameterizedTest
  @CsvSource({
    "0 1 0 .05/0 -1 0 .05,2 rows for 3 volumes",
    "0 1 0 .05/0 1 0 .05/0 1 0 .05,same polarity"
  })
  void refusesAcqParamsThatDoNotDescribeAPair(String rows, String cause) throws IOException {
    Path both = files.image("both.nii", UP, DOWN, UP);
    Path table = files.text("acqp.txt", rows.replace('/', '\n'));
    assertRefused(() -> load(new ReversedRequest(both, both).acqParams(table)), "acqp.txt", cause);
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
