package org.epiunwarp.imagej.image;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import ij.IJ;
import ij.ImagePlus;
import ij.plugin.DICOM;
import ij.plugin.FolderOpener;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.epiunwarp.format.dicom.DicomSeries;
import org.epiunwarp.imagej.Figures;
import org.epiunwarp.imagej.Fixtures;
import org.epiunwarp.imagej.Stacks;
import org.epiunwarp.scan.Reorientation;
import org.epiunwarp.scan.Sidecar;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The vendors' own files, opened by ImageJ and held against dcm2niix. */
class RealDicomTest {
  private static final Path DICOM = Path.of("..", "shared", "data", "dicom").toAbsolutePath();

  @BeforeEach
  void needData() {
    assumeTrue(Files.isDirectory(DICOM), "The real scans in ../shared/data are absent.");
    DicomSeries.assumeConverter();
  }

  private static ImagePlus open(String name) {
    Path path = DICOM.resolve(name);
    return Files.isDirectory(path)
        ? FolderOpener.open(path.toString())
        : IJ.openImage(path.toString());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "siemens-mosaic/up.dcm",
        "siemens-mosaic/down.dcm",
        "siemens-four-ways/mr_0003",
        "siemens-four-ways/mr_0005",
        "siemens-four-ways/mr_0006"
      })
  void ourUnpackingOfASiemensMosaicEqualsTheConverters(String name) {
    ImagePlus image = open(name);
    ImageSeries converted = ImageSeries.of(image, 0, Fixtures.SILENT);
    image.getProcessor().add(1);
    ImageSeries unpacked = ImageSeries.of(image, 0, Fixtures.SILENT);
    image.getProcessor().add(-1);

    assertEquals(List.of(), unpacked.metadata.sidecar.texts("ConversionSoftware"));
    assertArrayEquals(Stacks.calibrated(converted.stack), Stacks.calibrated(unpacked.stack));
    assertTrue(
        Objects.requireNonNull(Reorientation.find(unpacked.geometry(), converted.geometry()))
            .isIdentity());
    assertEquals(
        0,
        Objects.requireNonNull(Reorientation.find(unpacked.geometry(), converted.geometry()))
            .mismatch(),
        1e-2);
    assertEquals(
        converted.metadata.sidecar.number("RepetitionTime", 0), unpacked.repetitionTime(), 1e-6);
    Sidecar expected = converted.metadata.sidecar;
    Sidecar found = unpacked.metadata.sidecar;
    assertEquals(expected.text("PhaseEncodingDirection"), found.text("PhaseEncodingDirection"));
    assertEquals(expected.readoutTime(0).seconds, found.readoutTime(0).seconds, 1e-6);
  }

  @ParameterizedTest
  @CsvSource({
    "canon-enhanced/3000.dcm, 80 x 80 x 40, 13, enhanced DICOM",
    "siemens-enhanced/10_DWI_dir80_PA, 72 x 72 x 39, 21, without a header",
    "ge-pepolar/7_FM_cv12_1_3mm, 128 x 128 x 60, 4, epi_pepolar",
    "uih-mosaic/dti_tra_dir16_AP_SaveBySlc__140028, 64 x 64 x 20, 17, UIH mosaic"
  })
  void anyOtherIsConvertedOrElseRefused(String name, String size, int volumes, String doubt) {
    ImagePlus image = open(name);
    ImageSeries scan = ImageSeries.of(image, 0, Fixtures.SILENT);
    assertTrue(scan.geometry().toString().startsWith(size), scan.geometry().toString());
    assertEquals(volumes, scan.volumes());

    Fixtures.assertRefused(doubt, () -> ImageSeries.of(image.duplicate(), 0, Fixtures.SILENT));
  }

  @Test
  void anAxisThatTheHeaderDeniesIsWarnedOf() {
    Fixtures.correct(
        open("siemens-mosaic/up.dcm"), open("siemens-mosaic/down.dcm"), "phase=x iterations=2");
    assertTrue(
        Figures.get("warnings").contains("direction as y-, but it was taken as x"),
        Figures.get("warnings"));
  }
}
