package org.epiunwarp.report;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import javax.imageio.ImageIO;
import org.epiunwarp.remark.Numbers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ChartTest {
  private static final int FIRST_COLOUR = 0xFF0072B2;

  /** Draws a chart in a JVM of its own, and fails unless the curve is there. */
  public static void main(String[] arguments) {
    System.exit(count(draw(1, 10, 100), FIRST_COLOUR) > 0 ? 0 : 3);
  }

  @Test
  void chartIsDrawnWithoutFonts(@TempDir Path folder) throws Exception {
    Path config = Files.writeString(folder.resolve("fonts.conf"), "<fontconfig/>");
    ProcessBuilder java =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-Djava.awt.headless=true",
            "-Duser.home=" + folder,
            "-cp",
            System.getProperty("java.class.path"),
            ChartTest.class.getName());
    java.environment().put("FONTCONFIG_FILE", config.toString());
    Process process = java.redirectErrorStream(true).start();
    assertEquals("", new String(process.getInputStream().readAllBytes()));
    assertEquals(0, process.waitFor());
  }

  @Test
  void logarithmicScaleSpacesPowersEvenly() {
    Scale scale = new Scale(List.of(new double[] {1, 1e4, 0, -3, Double.NaN}), true);
    assertEquals(0.5, scale.share(100), 1e-12);
    assertEquals(List.of(1.0, 10.0, 100.0, 1e3, 1e4), scale.ticks(5));
  }

  @Test
  void everyScaleHoldsItsValuesAndHasTicks() {
    Random random = new Random(1);
    for (int trial = 0; trial < 2000; trial++) {
      double low = Math.pow(10, 20 * random.nextDouble() - 10);
      double high = low * (1 + Math.pow(10, 22 * random.nextDouble() - 12));
      Scale scale = new Scale(List.of(new double[] {low, high}), random.nextBoolean());
      assertTrue(scale.share(low) >= 0 && scale.share(high) <= 1);
      List<String> labels = scale.ticks(5).stream().map(tick -> Numbers.text(tick, 5)).toList();
      assertTrue(labels.size() >= 2 && labels.size() <= 8, low + " to " + high + ": " + labels);
      assertEquals(labels.size(), labels.stream().distinct().count(), labels.toString());
    }
  }

  @Test
  void valuesThatCannotBeShownLeaveGaps() {
    assertEquals(0, count(draw(0, Double.NaN, Double.POSITIVE_INFINITY), FIRST_COLOUR));
    assertTrue(count(draw(5, Double.NaN, 5), FIRST_COLOUR) < count(draw(5, 5, 5), FIRST_COLOUR));
  }

  @Test
  void imageIoReadsBothKindsOfPng() throws IOException {
    BufferedImage chart = draw(3, 1, 2);
    assertArrayEquals(pixels(chart), pixels(read(Png.encode(chart))));
    byte[] indices = {0, 127, (byte) 255, 1, 2, 3};
    int[] shown = pixels(read(Png.encode(3, 2, indices, ColourMap.DIVERGING)));
    for (int p = 0; p < indices.length; p++) {
      assertEquals(ColourMap.DIVERGING.colorModel().getRGB(indices[p] & 0xFF), shown[p]);
    }
  }

  @Test
  void numbersAreShort() {
    assertEquals(
        List.of("0", "0.025", "-1230", "1.5e7", "2e-5", ""),
        Arrays.stream(new double[] {0, 0.025, -1234, 1.5e7, 2e-5, Double.NaN})
            .mapToObj(value -> Numbers.text(value, 3))
            .toList());
  }

  private static BufferedImage draw(double... values) {
    Chart chart = new Chart("Title", "x", "y").logY().curve("a", new double[] {1, 2, 3}, values);
    return Chart.draw(List.of(chart.section("level 1", 0.5)), 1, 400, 240);
  }

  private static BufferedImage read(byte[] png) throws IOException {
    return ImageIO.read(new ByteArrayInputStream(png));
  }

  private static long count(BufferedImage image, int colour) {
    return Arrays.stream(pixels(image)).filter(pixel -> pixel == colour).count();
  }

  private static int[] pixels(BufferedImage image) {
    return image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth());
  }
}
