package org.epiunwarp.format.tiff;

import static org.epiunwarp.Refusals.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.IJ;
import ij.ImagePlus;
import ij.io.FileSaver;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriteParam;
import org.epiunwarp.format.Images;
import org.epiunwarp.format.nifti.NiftiBytes;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.Series;
import org.epiunwarp.scan.SeriesWriter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TiffTest {
  @TempDir Path folder;

  private Path save(ImagePlus image) {
    Path file = folder.resolve("stack.tif");
    assertTrue(new FileSaver(image).saveAsTiff(file.toString()));
    return file;
  }

  @Test
  void appliesTheCalibration() {
    ImagePlus image = IJ.createImage("", "16-bit black", 4, 3, 2);
    image.getStack().getProcessor(2).set(1, 32768 - 5);
    image.getCalibration().setSigned16BitCalibration();
    image.getCalibration().setUnit("micron");
    image.getCalibration().pixelWidth = 200;
    image.getCalibration().pixelHeight = 250;
    image.getCalibration().pixelDepth = 500;
    Series series = Images.open(save(image));
    assertEquals("4 x 3 x 2 voxels of 0.2 x 0.25 x 0.5 mm", series.geometry().toString());
    assertEquals(-5, series.firstVolume()[13]);
  }

  @Test
  void readsInches() {
    ImagePlus image = IJ.createImage("", "16-bit black", 4, 3, 2);
    image.getCalibration().setUnit("inch");
    image.getCalibration().pixelWidth = 0.1;
    image.getCalibration().pixelHeight = 0.05;
    image.getCalibration().pixelDepth = 0.2;
    assertArrayEquals(
        new double[] {2.54, 1.27, 5.08}, Images.open(save(image)).geometry().spacing(), 1e-4);
  }

  @ParameterizedTest
  @ValueSource(strings = {"LZW", "PackBits", "ZLib"})
  void readsCompressedPagesFromAnotherWriter(String compression) throws IOException {
    Path file = folder.resolve("pages.tiff");
    var writer = ImageIO.getImageWritersByFormatName("tiff").next();
    ImageWriteParam options = writer.getDefaultWriteParam();
    options.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
    options.setCompressionType(compression);
    try (var out = ImageIO.createImageOutputStream(file.toFile())) {
      writer.setOutput(out);
      writer.prepareWriteSequence(null);
      for (int page = 0; page < 3; page++) {
        BufferedImage image = new BufferedImage(5, 4, BufferedImage.TYPE_USHORT_GRAY);
        image.getRaster().setSample(2, 1, 0, 40_000 + page);
        writer.writeToSequence(new IIOImage(image, null, null), options);
      }
      writer.endWriteSequence();
    }
    float[] expected = new float[60];
    IntStream.range(0, 3).forEach(page -> expected[20 * page + 7] = 40_000 + page);
    assertArrayEquals(expected, Images.open(file).firstVolume());
  }

  @Test
  void imageJOpensWhatWeWrite() {
    Path file = folder.resolve("series.tif");
    try (SeriesWriter writer =
        Images.create(
            file, Geometry.unoriented(new int[] {2, 3, 4}, new double[] {2, 3, 4}), 2, 1.5)) {
      writer.write(new float[24]);
      writer.write(NiftiBytes.ramp());
    }
    ImagePlus image = IJ.openImage(file.toString());
    assertArrayEquals(new int[] {2, 3, 1, 4, 2}, image.getDimensions());
    assertEquals(23, image.getStack().getProcessor(8).getf(1, 2));
    assertEquals(4, image.getCalibration().pixelDepth);
    assertArrayEquals(new String[] {"series.tif"}, folder.toFile().list());
  }

  @Test
  void refusesColourChannelsAndACutOffFile() throws IOException {
    assertRefused(() -> Images.open(save(IJ.createImage("", "RGB", 4, 3, 2))), "stack.tif", "RGB");
    assertRefused(
        () -> Images.open(save(IJ.createHyperStack("", 4, 3, 2, 3, 1, 16))), "2 channels");
    Path file = save(IJ.createImage("", "32-bit", 40, 30, 5));
    byte[] whole = Files.readAllBytes(file);
    for (int length : new int[] {6, 40, whole.length / 2}) {
      Files.write(file, Arrays.copyOf(whole, length));
      assertRefused(() -> Images.open(file), "stack.tif", "incomplete");
    }
  }

  @Test
  void refusesPagesThatFormALoop() throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(64).put(new byte[] {'M', 'M', 0, '*'}).putInt(8);
    bytes
        .putShort((short) 1)
        .putShort((short) 256)
        .putShort((short) 4)
        .putInt(1)
        .putInt(2)
        .putInt(8);
    Path file = Files.write(folder.resolve("loop.tif"), bytes.array());
    assertRefused(() -> Images.open(file), "loop.tif", "damaged");
  }
}
