package org.epiunwarp.imagej.image;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.ImagePlus;
import ij.ImageStack;
import ij.io.FileInfo;
import ij.plugin.FolderOpener;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.epiunwarp.format.Images;
import org.epiunwarp.format.dicom.DicomSeries;
import org.epiunwarp.imagej.Figures;
import org.epiunwarp.imagej.Fixtures;
import org.epiunwarp.imagej.Stacks;
import org.epiunwarp.imagej.menu.FilesAction;
import org.epiunwarp.phantom.Phantom;
import org.epiunwarp.scan.Reorientation;
import org.epiunwarp.scan.Series;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** DICOM that ImageJ opened itself, written from the phantom. */
class DicomTest {
  private static final Phantom PHANTOM = Fixtures.PHANTOM;

  @TempDir Path folder;

  private Path write(String name, int number, String direction, float[]... volumes)
      throws IOException {
    new DicomSeries(PHANTOM, number, "se " + number)
        .direction(direction)
        .write(folder.resolve(name), volumes);
    return folder.resolve(name);
  }

  private Path alternating() throws IOException {
    new DicomSeries(PHANTOM, 5, "pepolar")
        .alternating()
        .write(folder, Fixtures.values(0), Fixtures.values(1));
    return folder;
  }

  private static ImagePlus open(Path folder, String mode) {
    return FolderOpener.open(folder.toString(), mode);
  }

  private static void forgetPath(ImagePlus image) {
    image.setFileInfo(null);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "virtual"})
  void aFolderGoesThroughTheConverterAndKeepsItsRows(String mode) throws IOException {
    DicomSeries.assumeConverter();
    ImagePlus image = open(write("up", 3, "j", Fixtures.values(0)), mode);
    image.setSlice(3);
    ImageSeries scan = ImageSeries.of(image, 0, Fixtures.SILENT);

    assertEquals("dcm2niix", scan.metadata.sidecar.text("ConversionSoftware"));
    assertArrayEquals(Stacks.calibrated(image), scan.firstVolume());
    assertEquals(
        "posterior to anterior",
        Anatomy.words(scan.metadata.sidecar.phaseEncoding(scan.geometry()), scan.geometry()));
    assertEquals(3, scan.shownSlice());
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theFieldIsThatOfTheConvertedFilesWhetherOrNotTheyGiveThePolarity(boolean given)
      throws IOException {
    DicomSeries.assumeConverter();
    Path up = write("up", 3, given ? "j" : "j?", Fixtures.values(0));
    Path down = write("down", 4, given ? "j-" : "j?", Fixtures.values(1));
    Fixtures.run(
        new FilesAction(),
        "first=[" + up + "] second=[" + down + "] readout=0.02 output=[" + folder + "/out]");
    Series expected = Images.open(folder.resolve("out/fieldmap.nii.gz"));
    ImagePlus field = Fixtures.correct(open(up, ""), open(down, ""), "readout=0.02").field();
    ImageSeries found = ImageSeries.of(field, 0, Fixtures.SILENT);

    assertArrayEquals(
        expected.firstVolume(),
        Reorientation.find(found.geometry(), expected.geometry()).apply(found).firstVolume(),
        0.5f);
    assertEquals(!given, found.metadata.record.polarityAssumed);
    assertEquals(-1, found.metadata.record.direction(0).polarity);
  }

  @Test
  void aTitleThatNamesThePatientStaysOutOfTheResults() throws IOException {
    DicomSeries.assumeConverter();
    ImagePlus up =
        open(write("QUILLFEATHER_" + DicomSeries.PATIENT_ID, 3, "j", Fixtures.values(0)), "");
    Fixtures.correct(
        up, open(write("down", 4, "j-", Fixtures.values(1)), ""), "output=[" + folder + "/out]");

    String report = Files.readString(folder.resolve("out/report.json"));
    assertTrue(report.contains("dcm2niix_version"));
    for (String text : List.of(report, Files.readString(folder.resolve("out/report.html")))) {
      assertFalse(text.contains("QUILLFEATHER") || text.contains(DicomSeries.PATIENT_ID));
    }
  }

  @Test
  void oneStackOfTwoSeriesIsAPair() throws IOException {
    DicomSeries.assumeConverter();
    Path up = write("up", 3, "j", Fixtures.values(0));
    Path down = write("down", 4, "j-", Fixtures.values(1));
    write("both", 3, "j", Fixtures.values(0));
    ImagePlus both = open(write("both", 4, "j-", Fixtures.values(1)), "");
    float[] field = Stacks.pixels(Fixtures.correct(open(up, ""), open(down, ""), "").field());

    assertArrayEquals(field, Stacks.pixels(Fixtures.correct(both, null, "").field()));
    assertArrayEquals(field, Stacks.pixels(Fixtures.correct(both, both, "").field()));
    Fixtures.assertRefused("holds 2 scans", () -> ImageSeries.of(both, 0, Fixtures.SILENT));
    forgetPath(both);
    assertEquals(2, ImageSeries.allIn(both, 0, Fixtures.SILENT).size());
  }

  @Test
  void aFlippedReversedScanIsTurnedBackOrElseRefused() throws IOException {
    DicomSeries.assumeConverter();
    ImagePlus image = open(alternating(), "");
    Fixtures.correct(image, null, "");
    assertTrue(Double.parseDouble(Figures.get("ncc_after")) > 0.97);
    assertFalse(Figures.get("warnings").contains("mirror"), Figures.get("warnings"));

    image.getStack().getProcessor(2).add(5);
    Fixtures.assertRefused(
        "pixels are no longer those of its files", () -> Fixtures.correct(image, null, ""));
    forgetPath(image);
    Fixtures.assertRefused("epi_pepolar", () -> Fixtures.correct(image, null, ""));
  }

  @Test
  void editedPlainSlicesAreTakenAsTheyAre() throws IOException {
    DicomSeries.assumeConverter();
    ImagePlus image = open(write("up", 3, "j", Fixtures.values(0), Fixtures.values(1)), "");
    ImageSeries converted = ImageSeries.of(image, 0, Fixtures.SILENT);
    image.getStack().getProcessor(1).add(5);
    ImageSeries edited = ImageSeries.of(image, 0, Fixtures.SILENT);

    assertEquals(2, edited.volumes());
    assertEquals(converted.firstVolume()[0] + 5, edited.firstVolume()[0]);
    assertEquals(
        0,
        Objects.requireNonNull(Reorientation.find(edited.geometry(), converted.geometry()))
            .mismatch(),
        1e-3);
    assertTrue(
        Objects.requireNonNull(Reorientation.find(edited.geometry(), converted.geometry()))
            .isIdentity());

    image.getStack().deleteSlice(4);
    Fixtures.assertRefused(
        "some are missing",
        () -> ImageSeries.of(new ImagePlus("copy", image.getStack()), 0, Fixtures.SILENT));
  }

  @Test
  void aFileWhoseReaderGaveNoHeaderIsStillDicom() throws IOException {
    DicomSeries.assumeConverter();
    Path file;
    try (Stream<Path> files = Files.list(write("up", 3, "j", Fixtures.values(0)))) {
      file = files.findFirst().orElseThrow();
    }
    // As SCIFIO opens a series: all its planes, one file's address, and no text.
    ImagePlus image = Fixtures.image(0);
    FileInfo source = new FileInfo();
    source.url = file.toUri().toString();
    image.setFileInfo(source);

    assertEquals(
        "j-",
        ImageSeries.of(image, 0, Fixtures.SILENT).metadata.sidecar.text("PhaseEncodingDirection"));
  }

  @Test
  void ourEntryOpensEachSeriesWithItsGradients() throws IOException {
    DicomSeries.assumeConverter();
    double[][] directions = {{0, 0, 0}, {0.6, 0.48, 0.64}};
    List<Path> files =
        new ArrayList<>(
            new DicomSeries(PHANTOM, 3, "dwi")
                .direction("j")
                .diffusion(new double[] {0, 1000}, directions)
                .write(folder, Fixtures.values(0), Fixtures.values(0)));
    files.addAll(
        new DicomSeries(PHANTOM, 4, "b0").direction("j-").write(folder, Fixtures.values(1)));
    assertEquals(1, FileImages.open(files.subList(0, 1), Fixtures.SILENT).size());
    List<ImagePlus> images = FileImages.open(files, Fixtures.SILENT);

    assertEquals(List.of("3_dwi", "4_b0"), images.stream().map(ImagePlus::getTitle).toList());
    ImageSeries dwi = ImageSeries.of(images.get(0), 0, Fixtures.SILENT);
    // The rows are DICOM's, so the image's axes are the patient's left, posterior and superior.
    double[] found = dwi.metadata.gradients(dwi).directions()[1];
    double sign = Math.signum(found[0]);
    assertArrayEquals(directions[1], Arrays.stream(found).map(g -> sign * g).toArray(), 1e-4);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aFlatSeriesIsRegroupedByPosition(boolean sliceBySlice) {
    ImageStack volumes = Fixtures.image("", Fixtures.values(0), Fixtures.values(1)).getStack();
    ImageStack flat = new ImageStack();
    for (int n = 0; n < 2 * Fixtures.SLICES; n++) {
      int slice = sliceBySlice ? n / 2 : n % Fixtures.SLICES;
      int volume = sliceBySlice ? n % 2 : n / Fixtures.SLICES;
      String header =
          """
          %d.dcm
          0018,1312  In-plane Phase Encoding Direction: ROW
          0018,9087  Diffusion b-value: %d
          0020,0032  Image Position (Patient): 0\\0\\%d
          0028,0010  Rows: 30
          0028,0011  Columns: 24
          """
              .formatted(n, 1000 - 1000 * volume, 12 * slice);
      flat.addSlice(header, volumes.getProcessor(volume * Fixtures.SLICES + slice + 1));
    }
    ImageSeries scan = ImageSeries.of(new ImagePlus("series", flat), 0, Fixtures.SILENT);
    assertEquals(2, scan.volumes());
    assertEquals(12, scan.geometry().spacing()[2]);
    assertArrayEquals(Fixtures.values(0), scan.firstVolume());
    assertEquals("{1}", scan.metadata.gradients(scan).unweighted().toString());
    assertEquals("i", scan.metadata.sidecar.text("PhaseEncodingAxis"));
  }
}
