package org.epiunwarp.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.scan.Geometry;

/** The slices through one voxel that a page shows of every volume, turned as a reader expects. */
final class Planes {
  /** For each plane: the direction across the picture, the one up it, and the one through it. */
  private static final int[][] VIEWS = {{0, 1, 2}, {0, 2, 1}, {1, 2, 0}};

  private static final String[] ANATOMICAL_NAMES = {
    "axial, left on the left", "coronal, left on the left", "sagittal, front on the right"
  };

  /** The tallest picture, in CSS pixels. */
  private static final double TALLEST = 460;

  private final List<Plane> planes = new ArrayList<>();

  /**
   * Chooses the slices. A single slice gives one plane.
   *
   * @param affine from voxel indices to right, front and up, or empty to show the voxels as stored
   */
  Planes(int[] size, double[] voxelSize, double[][] affine, int[] voxel) {
    int[] stored = affine.length == 0 ? new int[] {0, 1, 2} : nearestAxes(affine);
    int[] strides = {1, size[0], size[0] * size[1]};
    for (int v = 0; v < VIEWS.length; v++) {
      int across = stored[VIEWS[v][0]];
      int up = stored[VIEWS[v][1]];
      int through = stored[VIEWS[v][2]];
      if (size[across] == 1 || size[up] == 1) {
        continue;
      }
      boolean mirrored = affine.length > 0 && affine[VIEWS[v][0]][across] < 0;
      boolean upended = affine.length > 0 && affine[VIEWS[v][1]][up] > 0;
      int[] indices = new int[size[across] * size[up]];
      for (int p = 0; p < indices.length; p++) {
        int x = p % size[across];
        int y = p / size[across];
        indices[p] =
            voxel[through] * strides[through]
                + (mirrored ? size[across] - 1 - x : x) * strides[across]
                + (upended ? size[up] - 1 - y : y) * strides[up];
      }
      String name = "ijk".charAt(through) + " = " + voxel[through];
      double aspect = size[across] * voxelSize[across] / (size[up] * voxelSize[up]);
      String caption = affine.length == 0 ? name : ANATOMICAL_NAMES[v] + " (" + name + ")";
      planes.add(
          new Plane(caption, indices, size[across], size[across] * voxelSize[across], aspect));
    }
  }

  static Planes throughMiddle(Geometry grid) {
    return through(grid, Arrays.stream(grid.size()).map(size -> size / 2).toArray());
  }

  static Planes through(Geometry grid, int[] voxel) {
    double[][] affine = new double[grid.isOriented() ? 3 : 0][];
    Arrays.setAll(
        affine,
        row ->
            IntStream.range(0, 4).mapToDouble(column -> grid.affine().get(row, column)).toArray());
    return new Planes(grid.size(), grid.spacing(), affine, voxel);
  }

  /** The stored axis nearest to each of right, front and up. */
  private static int[] nearestAxes(double[][] affine) {
    int[] best = {0, 1, 2};
    double bestFit = 0;
    for (int i = 0; i < 3; i++) {
      for (int turn = 1; turn < 3; turn++) {
        int j = (i + turn) % 3;
        double fit = Math.abs(affine[0][i] * affine[1][j] * affine[2][3 - i - j]);
        if (fit > bestFit) {
          bestFit = fit;
          best = new int[] {i, j, 3 - i - j};
        }
      }
    }
    return best;
  }

  /** The pixels of every plane, one after another. Those that are not finite are zero. */
  float[] cut(float[] volume) {
    return cut(voxel -> volume[voxel]);
  }

  float[] cut(IntToDoubleFunction volume) {
    float[] pixels = new float[0];
    for (Plane plane : planes) {
      int start = pixels.length;
      pixels = Arrays.copyOf(pixels, start + plane.indices.length);
      for (int p = 0; p < plane.indices.length; p++) {
        float value = (float) volume.applyAsDouble(plane.indices[p]);
        pixels[start + p] = Float.isFinite(value) ? value : 0;
      }
    }
    return pixels;
  }

  /** Adds what {@link #cut} gave as a row of pictures, all at one scale in mm. */
  void show(Html html, String title, float[] pixels, ColourMap colours, double low, double high) {
    show(
        html,
        title,
        (plane, start) -> {
          byte[] indices = new byte[plane.indices.length];
          for (int p = 0; p < indices.length; p++) {
            indices[p] = ColourMap.index(pixels[start + p], low, high);
          }
          return Png.encode(plane.width, indices.length / plane.width, indices, colours);
        });
  }

  /** The same in grey, under the edges of another cut. */
  void showUnderEdges(Html html, String title, float[] pixels, double white, float[] other) {
    show(
        html,
        title,
        (plane, start) ->
            EdgePicture.png(
                plane.width,
                Arrays.copyOfRange(pixels, start, start + plane.indices.length),
                white,
                Arrays.copyOfRange(other, start, start + plane.indices.length)));
  }

  /** Takes what makes a PNG of a plane, whose pixels start at some place in a cut. */
  private void show(Html html, String title, BiFunction<Plane, Integer, byte[]> picture) {
    double total = 0;
    double tallest = 0;
    for (Plane plane : planes) {
      total += plane.extent;
      tallest = Math.max(tallest, plane.extent / plane.aspect);
    }
    html.element("h3", title).markup("<div class=\"planes\">\n");
    int next = 0;
    for (Plane plane : planes) {

      html.markup("<figure style=\"width:" + Math.round(100 * plane.extent / total) + "%;");
      html.markup("max-width:" + Math.round(TALLEST * plane.extent / tallest) + "px\">");
      html.image(
          picture.apply(plane, next),
          title + ", " + plane.caption,
          "aspect-ratio:" + Numbers.text(plane.aspect, 4));
      html.element("figcaption", plane.caption).markup("</figure>\n");
      next += plane.indices.length;
    }
    html.markup("</div>\n");
  }

  private static final class Plane {
    final String caption;

    /** Where each pixel lies in a volume, top row first. */
    final int[] indices;

    final int width;

    /** The width in mm. */
    final double extent;

    final double aspect;

    Plane(String caption, int[] indices, int width, double extent, double aspect) {
      this.caption = caption;
      this.indices = indices;
      this.width = width;
      this.extent = extent;
      this.aspect = aspect;
    }
  }
}
