package org.epiunwarp.job.source.reversed;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.epiunwarp.format.Images;
import org.epiunwarp.format.ScanFiles;
import org.epiunwarp.job.PairFiles;
import org.epiunwarp.job.source.Acquisition;
import org.epiunwarp.remark.Severity;
import org.epiunwarp.scan.Header;
import org.epiunwarp.scan.Overrides;
import org.epiunwarp.scan.SeriesWriter;
import org.epiunwarp.settings.Settings;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SidecarChecksTest {
  private PairFiles files;

  @BeforeEach
  void writePair(@TempDir Path folder) throws IOException {
    files = new PairFiles(folder);
  }

  private ReversedRequest request() {
    return new ReversedRequest(files.up, files.down);
  }

  private ReversedRequest request(Overrides ofFirst) {
    return new ReversedRequest(
        List.of(ScanFiles.open(files.up).with(ofFirst), ScanFiles.open(files.down)));
  }

  private static String warnings(ReversedRequest request) {
    return new ReversedScans(request, Settings.defaults())
        .remarks.of(Severity.WARNING).stream()
            .map(remark -> remark.cause.code())
            .collect(Collectors.joining(" "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ShimSetting      | [10, 20, 30] | [10, 60, 30] | shim_differs
          ShimSetting      | [10, 20, 30] | [11, 20, 29] | ''
          ShimSetting      | [1, 2, 3, 0, 0] | [8, 15, 46, 150, 35] | ''
          ShimSetting      | [1, 2, 3, 0, 0] | [1, 2, 3, 600, 35] | shim_differs
          NonlinearGradientCorrection | true | false | gradient_correction_differs
          ShimSetting      | [10, 20, 30] | null         | ''
          ImagingFrequency | 123.261657   | 123.261637   | frequency_differs
          ImagingFrequency | 123.26165    | 123.261637   | frequency_differs
          ImagingFrequency | 123.203897   | 123.203893    | ''
          ImagingFrequency | 123.262      | 123.261      | ''
          ImagingFrequency | 123.262      | 123.262377   | ''
          EchoTime         | 0.015        | 0.03         | echo_time_differs
          EchoTime         | 0.086        | 0.0724       | ''
          EchoTime         | 0.086        | "long"       | ''
          RepetitionTime   | 2            | 8            | repetition_time_differs
          RepetitionTime   | 9            | 12           | ''
          ScanningSequence | ["EP", "GR"] | "SE_EP"      | sequence_differs
          ScanningSequence | "EP"         | ["EP", "SE"] | ''
          SequenceName     | "*epfid2d1"  | "*ep_b0"     | sequence_differs
          ImageType        | ["M"]        | ["P"]        | not_a_magnitude
          """)
  void sidecarsThatDifferByEnoughAreWarnedOf(String key, String up, String down, String code)
      throws IOException {
    String text = "{\"PhaseEncodingDirection\": \"%s\", \"TotalReadoutTime\": 0.05, \"%s\": %s}";
    files.text("up.json", text.formatted("j", key, up));
    files.text("down.json", text.formatted("j-", key, down));
    assertEquals(code, warnings(request()));
  }

  @Test
  void aDirectionThatDeniesTheSidecarIsWarnedOf() throws IOException {
    files.text("down.json", "{}");
    assertEquals("direction_overruled", warnings(request(Overrides.NONE.direction("i"))));
    assertEquals("direction_overruled", warnings(request(Overrides.NONE.direction("j-"))));
    assertTrue(warnings(request(Overrides.NONE.axis(0))).contains("direction_overruled"));
    files.sidecar("up", "j-", 0.05);
    assertEquals("", warnings(request(Overrides.NONE.axis(1))));
    assertEquals(
        -1,
        new ReversedScans(request(Overrides.NONE.axis(1)), Settings.defaults())
            .acquisition.direction(0).polarity);
  }

  @ParameterizedTest
  @CsvSource({"1,i,direction_overruled", "1,j,''", "0,j,''"})
  void theHeadersAxisCountsWhereTheImagesBearItOut(int axis, String stated, String code)
      throws IOException {
    Header header = Header.EMPTY.withAxes(1 - axis, axis, 2);
    try (SeriesWriter writer = Images.create(files.up, PairFiles.GEOMETRY, 1, 0, header)) {
      writer.write(PairFiles.SCANS.first);
    }
    files.sidecar("up", stated, 0.05);
    files.sidecar("down", stated + "-", 0.05);
    assertEquals(code, warnings(request()));
  }

  @ParameterizedTest
  @CsvSource({"127.749108, ''", "127.749124, frequency_differs"})
  void oneStepOfPhilipsFrequencyIsNoRetuning(String frequency, String code) throws IOException {
    String keys =
        "{TotalReadoutTime: 0.05, Manufacturer: Philips, PhaseEncodingDirection: %s, ImagingFrequency: %s}";
    files.text("up.json", keys.formatted("j", "127.749100"));
    files.text("down.json", keys.formatted("j-", frequency));
    assertEquals(code, warnings(request()));
  }

  @ParameterizedTest
  @CsvSource({
    "GE, v1.0.20220720, 0.031, 0.062",
    "GE, v1.0.20240202, 0.031, 0.031",
    "Siemens, v1.0.20220720, 0.031, 0.031",
    "GE, v1.0.20220720, 0.062, 0.062"
  })
  void anOldReleasesTimeForAnInterpolatedGeScanIsMended(
      String maker, String release, double stated, double right) throws IOException {
    String keys =
        "{ReconMatrixPE: 63, AcquisitionMatrixPE: 32, EffectiveEchoSpacing: 0.0005, Manufacturer: %s, ConversionSoftwareVersion: '%s', TotalReadoutTime: %s, PhaseEncodingDirection: %s}";
    files.text("up.json", keys.formatted(maker, release, stated, "j"));
    files.text("down.json", keys.formatted(maker, release, stated, "j-"));
    Acquisition found = new ReversedScans(request(), Settings.defaults()).acquisition;
    assertArrayEquals(
        new double[] {right, right}, new double[] {found.readout(0), found.readout(1)}, 1e-9);
    assertEquals(stated != right, warnings(request()).contains("old_converter"));
  }
}
