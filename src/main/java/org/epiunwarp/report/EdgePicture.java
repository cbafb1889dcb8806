package org.epiunwarp.report;

import org.epiunwarp.engine.grid.Kernel;
import org.epiunwarp.engine.grid.Layout;
import org.epiunwarp.engine.grid.Resampling;

/** A grey slice under the edges of another: the crests of that one's gradient, after Canny. */
final class EdgePicture {
  /** A line must be much thinner than a voxel, so the slices are enlarged to about this width. */
  private static final int WIDTH = 400;

  /** Of the gradients that few pixels pass. */
  private static final double FAINTEST = 0.25;

  private EdgePicture() {}

  static byte[] png(int width, float[] grey, double white, float[] other) {
    int zoom = Math.max(1, WIDTH / width);
    int columns = zoom * width;
    float[] shown = enlarged(grey, width, zoom, 0);
    float[] edged = enlarged(other, width, zoom, 0.6);
    float[][] slopes = new float[2][edged.length];
    float[] strength = new float[edged.length];
    for (int p = columns; p < edged.length - columns; p++) {
      slopes[0][p] = edged[p + 1] - edged[p - 1];
      slopes[1][p] = edged[p + columns] - edged[p - columns];
      strength[p] = (float) Math.hypot(slopes[0][p], slopes[1][p]);
    }
    double least = FAINTEST * Pictures.nearLargest(strength);
    byte[] indices = new byte[shown.length];
    for (int p = 0; p < indices.length; p++) {
      indices[p] = ColourMap.index(Math.min(shown[p], 0.99 * white), 0, white);
      if (strength[p] > least && p > columns && p < indices.length - columns - 1) {
        int uphill =
            Math.round(slopes[0][p] / strength[p])
                + columns * Math.round(slopes[1][p] / strength[p]);
        if (strength[p] > strength[p + uphill] && strength[p] >= strength[p - uphill]) {
          indices[p] = (byte) (ColourMap.SIZE - 1);
        }
      }
    }
    return Png.encode(columns, indices.length / columns, indices, ColourMap.GREY_AND_RED);
  }

  /** After a blur of so many pixels. */
  private static float[] enlarged(float[] pixels, int width, int zoom, double blur) {
    int height = pixels.length / width;
    Layout small = new Layout(new int[] {width, height, 1}, new double[] {1, 1, 1}, 1);
    Layout large =
        new Layout(new int[] {zoom * width, zoom * height, 1}, new double[] {1, 1, 1}, 1);
    return large.toFlat(
        Resampling.toCells(
            Resampling.blur(small.toVolume(pixels), blur, blur), large.grid, Kernel.CUBIC));
  }
}
