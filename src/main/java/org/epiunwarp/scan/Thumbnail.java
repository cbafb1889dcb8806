package org.epiunwarp.scan;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.epiunwarp.engine.grid.Median;
import org.epiunwarp.engine.grid.Vectors;

/** A volume as the sums of blocks, which are large enough to hide most noise and motion. */
public final class Thumbnail {
  private static final int BLOCKS_ALONG = 20;
  private static final int LEAST_BLOCK = 2;

  private final int[] size = new int[3];

  /** Each block's two halves, interleaved like a chessboard: they share all but their noise. */
  private final double[][] halves;

  private final double[] sums;

  /** The share of the voxels that are exactly zero, as outside the mask of a computed map. */
  final double blank;

  Thumbnail(float[] volume, Geometry grid) {
    this(volume, grid, Math.max(LEAST_BLOCK, Math.max(grid.size(0), grid.size(1)) / BLOCKS_ALONG));
  }

  /** With blocks of that edge, in voxels. */
  public Thumbnail(float[] volume, Geometry grid, int edge) {
    Arrays.setAll(size, axis -> (grid.size(axis) + edge - 1) / edge);
    halves = new double[2][size[0] * size[1] * size[2]];
    int zeros = 0;
    int width = grid.size(0);
    for (int row = 0; row < grid.size(1) * grid.size(2); row++) {
      int j = row % grid.size(1);
      int k = row / grid.size(1);
      int block = (k / edge * size[1] + j / edge) * size[0];
      for (int start = 0; start < width; start += edge, block++) {
        for (int i = start; i < Math.min(width, start + edge); i++) {
          float value = volume[row * width + i];
          halves[(i + j + k) & 1][block] += Float.isFinite(value) ? value : 0;
          zeros += value == 0 ? 1 : 0;
        }
      }
    }
    blank = (double) zeros / volume.length;
    sums = new double[halves[0].length];
    Arrays.setAll(sums, block -> halves[0][block] + halves[1][block]);
  }

  /** The bright blocks that have no dark neighbour, or all bright ones in a thin object. */
  int[] interior() {
    double mean = Arrays.stream(sums).average().orElse(0);
    int[] bright = IntStream.range(0, sums.length).filter(block -> sums[block] > mean).toArray();
    int[] inner = Arrays.stream(bright).filter(block -> isSurrounded(block, mean)).toArray();
    return inner.length >= BLOCKS_ALONG ? inner : bright;
  }

  private boolean isSurrounded(int block, double threshold) {
    int stride = 1;
    for (int axis = 0; axis < 3; stride *= size[axis++]) {
      int place = block / stride % size[axis];
      if ((place > 0 && sums[block - stride] <= threshold)
          || (place < size[axis] - 1 && sums[block + stride] <= threshold)) {
        return false;
      }
    }
    return true;
  }

  double brightness(int[] blocks) {
    return Median.of(Arrays.stream(blocks).mapToDouble(block -> sums[block]));
  }

  /** The typical change in these blocks as a share of their signal, but for gain and noise. */
  double changeFrom(Thumbnail other, int[] blocks) {
    double[][] change = new double[2][];
    for (int half = 0; half < 2; half++) {
      double[] now = halves[half];
      double[] then = other.halves[half];
      double[] ratios =
          Arrays.stream(blocks).mapToDouble(block -> Math.log(now[block] / then[block])).toArray();
      double gain = Median.of(Arrays.stream(ratios));
      change[half] = Arrays.stream(ratios).map(ratio -> ratio - gain).toArray();
    }
    double shared =
        Median.of(
            IntStream.range(0, blocks.length)
                .mapToDouble(n -> Math.abs(change[0][n] + change[1][n])));
    double noise =
        Median.of(
            IntStream.range(0, blocks.length)
                .mapToDouble(n -> Math.abs(change[0][n] - change[1][n])));
    return Math.sqrt(Math.max(0, shared * shared - noise * noise)) / 2;
  }

  /** What the best gain leaves of the difference: the sine of the angle between the two. */
  public double misfit(Thumbnail other) {
    double cosine =
        Vectors.dot(sums, other.sums) / (Vectors.length(sums) * Vectors.length(other.sums));
    return Double.isNaN(cosine) ? 1 : Math.sqrt(Math.max(0, 1 - cosine * cosine));
  }
}
