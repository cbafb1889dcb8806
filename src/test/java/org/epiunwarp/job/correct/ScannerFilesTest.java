package org.epiunwarp.job.correct;

import static org.epiunwarp.Refusals.assertRefused;
import static org.epiunwarp.job.PairFiles.PHANTOM;
import static org.epiunwarp.job.PairFiles.SCANS;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.epiunwarp.format.Images;
import org.epiunwarp.format.dicom.DicomCause;
import org.epiunwarp.format.dicom.DicomSeries;
import org.epiunwarp.format.text.JsonFiles;
import org.epiunwarp.job.PairFiles;
import org.epiunwarp.job.ResultFiles;
import org.epiunwarp.job.apply.ApplyJob;
import org.epiunwarp.job.source.reversed.PairCause;
import org.epiunwarp.job.source.reversed.PairFindings;
import org.epiunwarp.job.source.reversed.ReversedRequest;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Severity;
import org.epiunwarp.scan.Overrides;
import org.epiunwarp.settings.Settings;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** DICOM wherever a scan is named. */
class ScannerFilesTest {
  private static final Progress QUIET = (fraction, stage) -> {};

  @TempDir Path folder;

  @BeforeEach
  void needsTheProgram() {
    DicomSeries.assumeConverter();
  }

  private PairFindings correct(Path first, Path second) {
    return new CorrectJob(
            new ReversedRequest(first, second), Settings.defaults(), folder.resolve("out"))
        .overwrite(true)
        .run(QUIET);
  }

  private static float[] field(PairFindings result) {
    return result.solution.displacement;
  }

  private static Path up(Path into) throws IOException {
    return new DicomSeries(PHANTOM, 3, "se_PA").write(into, SCANS.first).get(0);
  }

  private static Path down(Path into) throws IOException {
    return new DicomSeries(PHANTOM, 4, "se_AP").direction("j-").write(into, SCANS.second).get(0);
  }

  private static float[] rounded(float[] volume) {
    float[] whole = new float[volume.length];
    for (int i = 0; i < whole.length; i++) {
      whole[i] = Math.round(volume[i]);
    }
    return whole;
  }

  @Test
  void filesFoldersAndOneSeriesOfBothDirectionsGiveTheFieldOfTheImages() throws IOException {
    PairFiles images = new PairFiles(folder);
    images.image("up.nii.gz", rounded(SCANS.first));
    images.image("down.nii.gz", rounded(SCANS.second));
    float[] expected = field(correct(images.up, images.down));
    Path mixed = folder.resolve("mixed");
    PairFindings result = correct(up(mixed), down(mixed));
    assertArrayEquals(expected, field(result), 0.05f);
    assertEquals(List.of(), result.pair.remarks.all());
    assertEquals(0.05, result.pair.acquisition.voxelsPerHz(), 1e-5);
    assertArrayEquals(expected, field(correct(mixed, mixed)), 0.05f);
    Path both = folder.resolve("both");
    new DicomSeries(PHANTOM, 5, "fm").alternating().write(both, SCANS.first, SCANS.second);
    assertArrayEquals(expected, field(correct(both, both)), 0.05f);
    Path half = folder.resolve("half.nii");
    assertRefused(() -> apply(both, half, Overrides.NONE), "both directions", "--as");
    apply(both, half, Overrides.NONE.role(1));
    assertArrayEquals(
        Images.open(folder.resolve("out").resolve(ResultFiles.SECOND)).firstVolume(),
        Images.open(half).firstVolume(),
        0.01f);
  }

  private void apply(Path series, Path to, Overrides facts) {
    new ApplyJob(series, folder.resolve("out"), to, facts).run(QUIET);
  }

  @Test
  void noResultNamesThePatientEvenIfTheFolderDoes() throws IOException {
    Path visit = folder.resolve("QUILLFEATHER_ZEBEDEE_QZ90417");
    up(visit.resolve("a"));
    correct(visit.resolve("a"), down(visit.resolve("b")));
    Path out = folder.resolve("out");
    apply(visit.resolve("a"), out.resolve("applied.nii.gz"), Overrides.NONE);
    assertTrue(
        JsonFiles.read(out.resolve(ResultFiles.REPORT))
            .get("dcm2niix_version")
            .getAsString()
            .startsWith("v1."));
    try (Stream<Path> written = Files.list(out)) {
      for (Path file : written.toList()) {
        try (InputStream raw = Files.newInputStream(file)) {
          InputStream in = file.toString().endsWith(".gz") ? new GZIPInputStream(raw) : raw;
          String text = new String(in.readAllBytes(), StandardCharsets.ISO_8859_1);
          for (String secret :
              List.of("quillfeather", "zebedee", "qz90417", "19710203", "1971-02")) {
            assertFalse(text.toLowerCase(Locale.ROOT).contains(secret), secret + " in " + file);
          }
        }
      }
    }
  }

  @Test
  void ofSeveralEchoesTheFirstMagnitudeIsTaken() throws IOException {
    Path echoes = folder.resolve("echoes");
    new DicomSeries(PHANTOM, 3, "me").echo(1, 60).write(echoes, SCANS.first);
    new DicomSeries(PHANTOM, 3, "me").echo(2, 90).write(echoes, SCANS.second);
    new DicomSeries(PHANTOM, 4, "me").phase().write(echoes, SCANS.second);
    PairFindings result = correct(echoes, down(folder.resolve("down")));
    assertArrayEquals(SCANS.first, result.pair.mean(0), 0.5f);
    assertTrue(result.pair.remarks.causes().contains(DicomCause.PART_OF_SERIES));
    assertEquals(List.of(), result.pair.remarks.of(Severity.WARNING));
  }

  @Test
  void whatIsNotOneScanIsRefusedOrWarnedOf() throws IOException {
    Path mixed = folder.resolve("mixed");
    Path up = up(mixed);
    Path down = down(mixed);
    assertRefused(() -> correct(mixed, down), "2 scans", "3_se_PA", "4_se_AP");
    assertRefused(() -> correct(up, up), "only one direction");
    assertRefused(() -> correct(up, up.resolveSibling("1-3-0002.dcm")), "the same series");
    Path empty = Files.createDirectory(folder.resolve("empty"));
    assertRefused(() -> correct(empty, down), "empty", "no DICOM");
    Path par = Files.writeString(folder.resolve("scan.PAR"), "# header");
    assertRefused(() -> correct(par, down), "scan.REC");
    Path later = folder.resolve("later");
    new DicomSeries(PHANTOM, 4, "se_AP").direction("j-").study(2).write(later, SCANS.second);
    assertTrue(correct(up, later).pair.remarks.causes().contains(PairCause.OTHER_STUDY));
  }
}
