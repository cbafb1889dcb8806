package org.epiunwarp.imagej.image;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import ij.IJ;
import ij.ImagePlus;
import ij.ImageStack;
import ij.plugin.FolderOpener;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.epiunwarp.imagej.Figures;
import org.epiunwarp.imagej.Fixtures;
import org.epiunwarp.imagej.Stacks;
import org.epiunwarp.imagej.view.Results;
import org.epiunwarp.remark.Option;
import org.epiunwarp.scan.Reorientation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DicomTest {
  private static final Path DATA = Path.of("..", "shared", "data");
  private static final Path MOSAIC = DATA.resolve("dicom/siemens-mosaic").toAbsolutePath();

  private static void needData() {
    assumeTrue(Files.isDirectory(MOSAIC), "The real scans in ../shared/data are absent.");
  }

  private static ImagePlus mosaic(String name) {
    return IJ.openImage(MOSAIC.resolve(name).toString());
  }

  @Test
  void aMosaicGivesTheFieldOfItsConvertedFiles() {
    needData();
    ImagePlus up = Fixtures.open(DATA.resolve("real/phantom-ap/up.nii.gz"));
    Results converted =
        Fixtures.correct(up, Fixtures.open(DATA.resolve("real/phantom-ap/down.nii.gz")), "");
    double readout = Double.parseDouble(Figures.get("readout"));
    Results unpacked = Fixtures.correct(mosaic("up.dcm"), mosaic("down.dcm"), "");
    assertEquals("y-", Figures.get("phase"));
    assertEquals(readout, Double.parseDouble(Figures.get("readout")), 1e-6);

    OpenScan field = new OpenScan(unpacked.field, 0, Fixtures.SILENT);
    Reorientation flip = Reorientation.require(field, new OpenScan(up, 0, Fixtures.SILENT));
    assertEquals(0, flip.mismatch(), 1e-3);
    float[] found = flip.apply(field).firstVolume();
    float[] expected = Stacks.pixels(converted.field);
    float[] object = Stacks.pixels(converted.combined);
    double threshold = 0.2 * NewStack.bright(object);
    double rms =
        Math.sqrt(
            IntStream.range(0, found.length)
                .filter(i -> object[i] > threshold)
                .mapToDouble(i -> Math.pow((found[i] - expected[i]) * readout, 2))
                .average()
                .orElseThrow());
    System.out.println("Mosaic against NIfTI: " + rms + " voxels RMS");
    assertTrue(rms < 0.05, rms + " voxels");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "virtual"})
  void aFolderOfMosaicsIsASeries(String mode, @TempDir Path folder) throws IOException {
    needData();
    Files.copy(MOSAIC.resolve("up.dcm"), folder.resolve("1.dcm"));
    Files.copy(MOSAIC.resolve("up.dcm"), folder.resolve("2.dcm"));
    OpenScan scan = new OpenScan(FolderOpener.open(folder.toString(), mode), 0, Fixtures.SILENT);
    assertEquals("90 x 90 x 60 voxels of 2.4 x 2.4 x 2.4 mm", scan.geometry().toString());
    assertEquals(2, scan.volumes());
    assertEquals(6.1, scan.repetitionTime());
    assertEquals("j-", scan.metadata.sidecar.text("PhaseEncodingDirection"));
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
    OpenScan scan = new OpenScan(new ImagePlus("series", flat), 0, Fixtures.SILENT);
    assertEquals(2, scan.volumes());
    assertEquals(12, scan.geometry().spacing()[2]);
    assertArrayEquals(Fixtures.values(0), scan.firstVolume());
    assertEquals("1", scan.unweightedVolumes(Option.FIRST_VOLUMES));
    assertEquals("i", scan.metadata.sidecar.text("PhaseEncodingAxis"));
  }
}
