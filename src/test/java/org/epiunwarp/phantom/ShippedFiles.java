package org.epiunwarp.phantom;

import com.google.gson.JsonObject;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.awt.image.IndexColorModel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntUnaryOperator;
import javax.imageio.ImageIO;
import net.imglib2.img.array.ArrayImg;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.img.basictypeaccess.array.FloatArray;
import net.imglib2.type.numeric.real.FloatType;
import org.epiunwarp.Correction;
import org.epiunwarp.EpiUnwarp;
import org.epiunwarp.format.Images;
import org.epiunwarp.format.text.JsonFiles;
import org.epiunwarp.report.ColourMap;
import org.epiunwarp.scan.Affine;
import org.epiunwarp.scan.Geometry;

/** Makes the files in the repository that come from the phantom. See test-data/README.md. */
final class ShippedFiles {
  static final Path TEST_DATA = Path.of("test-data");
  private static final Path PICTURE = Path.of("docs", "images", "before-after.png");
  private static final double READOUT = 0.04;
  private static final double VOXEL = 3.5;

  private static final int WIDTH = 120;
  private static final int HEIGHT = 140;
  private static final int SLICES = 90;
  private static final int SHOWN_SLICE = 48;
  private static final int ZOOM = 2;
  private static final int CAPTION_HEIGHT = 30;
  private static final double WHITE = 1200;
  private static final double FIELD_LIMIT_HZ = 100;

  private ShippedFiles() {}

  public static void main(String[] arguments) throws IOException {
    writeTestData(TEST_DATA);
    Files.createDirectories(PICTURE.getParent());
    ImageIO.write(beforeAndAfter(), "png", PICTURE.toFile());
  }

  static void writeTestData(Path folder) {
    Phantom phantom =
        Phantom.of(56, 64, 40).withVoxelSize(VOXEL, VOXEL, VOXEL).withReadouts(READOUT, READOUT);
    Geometry geometry = Geometry.of(phantom.size(), Affine.scaling(VOXEL, VOXEL, VOXEL));
    SimulatedPair scans = phantom.scan();
    write(folder, "up", "j", geometry, scans.first);
    write(folder, "down", "j-", geometry, scans.second);
  }

  private static void write(
      Path folder, String name, String direction, Geometry geometry, float[] volume) {
    // Whole numbers, as from a scanner, pack into half the space.
    for (int v = 0; v < volume.length; v++) {
      volume[v] = Math.round(volume[v]);
    }
    Images.write(folder.resolve(name + ".nii.gz"), geometry, volume);
    JsonObject sidecar = new JsonObject();
    sidecar.addProperty("PhaseEncodingDirection", direction);
    sidecar.addProperty("TotalReadoutTime", READOUT);
    JsonFiles.write(folder.resolve(name + ".json"), sidecar);
  }

  private static BufferedImage beforeAndAfter() {
    Phantom phantom = Phantom.of(WIDTH, HEIGHT, SLICES).withVoxelSize(1.6, 1.6, 1.6);
    SimulatedPair scans = phantom.scan();
    Correction correction =
        EpiUnwarp.of(
                ArrayImgs.floats(scans.first, WIDTH, HEIGHT, SLICES),
                ArrayImgs.floats(scans.second, WIDTH, HEIGHT, SLICES))
            .voxelSize(phantom.voxelSize())
            .axis(phantom.axis())
            .run();
    float[] displacement = flat(correction.displacement());
    IndexColorModel colours = ColourMap.DIVERGING.colorModel();
    double limit = FIELD_LIMIT_HZ * phantom.firstReadout();
    IntUnaryOperator field =
        v -> scans.mask[v] > 0 ? colours.getRGB(level(0.5 + displacement[v] / (2 * limit))) : 0;
    BufferedImage picture =
        new BufferedImage(
            5 * WIDTH * ZOOM, HEIGHT * ZOOM + CAPTION_HEIGHT, BufferedImage.TYPE_INT_RGB);
    drawPanel(picture, 0, "First scan", grey(scans.first));
    drawPanel(picture, 1, "Second scan", grey(scans.second));
    drawPanel(picture, 2, "Estimated field, ±" + (int) FIELD_LIMIT_HZ + " Hz", field);
    drawPanel(picture, 3, "Corrected", grey(flat(correction.combined())));
    drawPanel(picture, 4, "True phantom", grey(scans.object));
    return picture;
  }

  private static void drawPanel(
      BufferedImage picture, int place, String caption, IntUnaryOperator colourOfVoxel) {
    BufferedImage slice = new BufferedImage(WIDTH, HEIGHT, BufferedImage.TYPE_INT_RGB);
    for (int p = 0; p < WIDTH * HEIGHT; p++) {
      int colour = colourOfVoxel.applyAsInt(SHOWN_SLICE * WIDTH * HEIGHT + p);
      slice.setRGB(p % WIDTH, HEIGHT - 1 - p / WIDTH, colour);
    }
    Graphics2D graphics = picture.createGraphics();
    graphics.setRenderingHint(
        RenderingHints.KEY_INTERPOLATION, RenderingHints.VALUE_INTERPOLATION_BICUBIC);
    graphics.setRenderingHint(
        RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
    int left = place * WIDTH * ZOOM;
    graphics.drawImage(slice, left, 0, WIDTH * ZOOM, HEIGHT * ZOOM, null);
    graphics.setColor(Color.WHITE);
    graphics.setFont(new Font(Font.SANS_SERIF, Font.PLAIN, 16));
    int indent = (WIDTH * ZOOM - graphics.getFontMetrics().stringWidth(caption)) / 2;
    graphics.drawString(caption, left + indent, HEIGHT * ZOOM + 2 * CAPTION_HEIGHT / 3);
  }

  private static IntUnaryOperator grey(float[] volume) {
    return v -> 0x010101 * level(volume[v] / WHITE);
  }

  private static int level(double share) {
    return (int) Math.round(255 * Math.max(0, Math.min(1, share)));
  }

  private static float[] flat(ArrayImg<FloatType, FloatArray> image) {
    return image.update(null).getCurrentStorageArray();
  }
}
