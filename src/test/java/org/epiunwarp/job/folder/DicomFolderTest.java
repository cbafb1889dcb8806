package org.epiunwarp.job.folder;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.epiunwarp.cli.Invocation;
import org.epiunwarp.format.dicom.DicomSeries;
import org.epiunwarp.job.PairFiles;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Folders as they left the scanner. */
class DicomFolderTest {
  private Export export;

  @BeforeEach
  void start(@TempDir Path folder) throws IOException {
    export = new Export(folder);
  }

  @Test
  void correctsDicomOfTwoPatientsApartAndNamesNeither() throws IOException {
    DicomSeries.assumeConverter();
    Path mixed = export.scans.resolve("Quillfeather");
    new DicomSeries(PairFiles.PHANTOM, 3, "se").direction("j").write(mixed, PairFiles.SCANS.first);
    new DicomSeries(PairFiles.PHANTOM, 4, "se")
        .direction("j-")
        .write(export.scans.resolve("a/b"), PairFiles.SCANS.second);
    new DicomSeries(PairFiles.PHANTOM, 9, "rest")
        .direction("j")
        .write(mixed, PairFiles.SCANS.first, PairFiles.SCANS.first);
    new DicomSeries(PairFiles.PHANTOM, 5, "other")
        .direction("j-")
        .study(2)
        .write(mixed, PairFiles.SCANS.second);
    export.run().ends(0, "3 series corrected with 1 field, 1 with no field");
    List<String> corrected =
        export.results().stream().filter(name -> name.endsWith("_corrected.nii.gz")).toList();
    assertEquals(3, corrected.size());
    corrected.forEach(
        name -> assertTrue(export.error(name.replace("_corrected.nii.gz", "")) < 0.6, name));
    for (String name : export.results()) {
      Path file = export.out.resolve(name);
      String text =
          name
              + (Files.isDirectory(file)
                  ? ""
                  : Files.readString(file, StandardCharsets.ISO_8859_1));
      assertFalse(text.contains("Quillfeather") || text.contains(DicomSeries.PATIENT_ID), name);
    }
    assertEquals(
        4, export.run().ends(0).err().lines().filter(line -> line.endsWith("up to date")).count());
  }

  @Test
  void oneSeriesWithBothPolaritiesIsAPair() throws IOException {
    DicomSeries.assumeConverter();
    float[] up = PairFiles.SCANS.first;
    float[] down = PairFiles.SCANS.second;
    new DicomSeries(PairFiles.PHANTOM, 3, "se")
        .alternating()
        .write(export.scans, up, down, up, down);
    export.run().ends(0, "2 series corrected with 1 field");
    assertTrue(export.error("3_se") < 0.6 && export.error("1003_se") < 0.6);
  }

  @ParameterizedTest
  @CsvSource({
    "canon-enhanced, 2",
    "ge-pepolar, 2",
    "siemens-enhanced, 3",
    "siemens-four-ways, 4",
    "siemens-mosaic, 2",
    "uih-mosaic, 2"
  })
  void givesEverySeriesOfARealExportOneField(String set, int series) {
    DicomSeries.assumeConverter();
    Path folder = Path.of("../shared/data/dicom", set);
    assumeTrue(Files.isDirectory(folder), folder + " is not there");
    try (FolderJob job = new FolderJob(folder, export.out, (fraction, stage) -> {})) {
      assertEquals(
          series,
          job.rows().stream().filter(row -> row.status == FolderRow.Status.PLANNED).count());
      assertEquals(1, job.rows().stream().map(row -> row.field).distinct().count());
    }
  }

  @Test
  void aPhantomsWeakFieldCastsNoDoubtOnItsReadoutTimes() {
    DicomSeries.assumeConverter();
    Path folder = Path.of("../shared/data/dicom/siemens-four-ways");
    assumeTrue(Files.isDirectory(folder), folder + " is not there");
    Invocation run = Invocation.of("folder", folder, "--out", export.out).ends(0, "4 series");
    assertFalse((run.out() + run.err()).contains("readout time"), run.out());
  }

  @Test
  void aRealRunIsFoundInItsOwnMapWithNoWarning() {
    DicomSeries.assumeConverter();
    Path folder = Path.of("../shared/data/fieldmap/siemens-wrapped");
    assumeTrue(Files.isDirectory(folder), folder + " is not there");
    Invocation run = Invocation.of("folder", folder, "--out", export.out).ends(0, "2 series");
    assertFalse((run.out() + run.err()).contains("Warning"), run.out() + run.err());
  }
}
