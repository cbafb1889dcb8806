package org.epiunwarp.phantom;

import org.epiunwarp.engine.grid.Axis;
import org.epiunwarp.engine.grid.Parallel;

/**
 * Images a head as an echo-planar scan does. Each voxel is cut into pieces along the encoded axis,
 * and a piece's signal is spread between the places to which the field moves its two ends.
 */
final class Scanner {
  private static final int PIECES_PER_VOXEL = 4;

  private final Axis[] axes;
  private final int encoded;
  private final Head head;
  private final AirCavities field;

  /** A quantity that depends on the position in mm. */
  interface Quantity {
    double at(double x, double y, double z);
  }

  Scanner(Axis[] axes, int encoded, Head head, AirCavities field) {
    this.axes = axes;
    this.encoded = encoded;
    this.head = head;
    this.field = field;
  }

  /** A scan without noise. The readout time is negative for encoding towards lower indices. */
  float[] image(Pose pose, double readout) {
    float[] image = emptyImage();
    int[] strides = {1, axes[0].cells, axes[0].cells * axes[1].cells};
    int inner = encoded == 0 ? 1 : 0;
    int outer = encoded == 2 ? 1 : 2;
    Parallel.forEach(
        axes[outer].cells,
        k -> {
          double[] point = new double[3];
          point[outer] = axes[outer].position(k);
          for (int i = 0; i < axes[inner].cells; i++) {
            point[inner] = axes[inner].position(i);
            point[encoded] = axes[encoded].position(-0.5);
            double[] start = pose.toHead(point);
            point[encoded] += axes[encoded].spacing;
            double[] column = column(start, pose.toHead(point), readout);
            for (int p = 0; p < column.length; p++) {
              image[k * strides[outer] + i * strides[inner] + p * strides[encoded]] =
                  (float) column[p];
            }
          }
        });
    return image;
  }

  float[] atCentres(Quantity quantity) {
    float[] image = emptyImage();
    Parallel.forEach(
        axes[1].cells * axes[2].cells,
        row -> {
          double y = axes[1].position(row % axes[1].cells);
          double z = axes[2].position(Math.floorDiv(row, axes[1].cells));
          for (int i = 0; i < axes[0].cells; i++) {
            image[row * axes[0].cells + i] = (float) quantity.at(axes[0].position(i), y, z);
          }
        });
    return image;
  }

  private float[] emptyImage() {
    return new float[Math.multiplyExact(axes[0].cells * axes[1].cells, axes[2].cells)];
  }

  /** Images the line whose first voxel runs from {@code start} to {@code next} in the head. */
  private double[] column(double[] start, double[] next, double readout) {
    double[] column = new double[axes[encoded].cells];
    Quantity anatomy = head::signal;
    Quantity hertz = field::hertz;
    double piece = 1.0 / PIECES_PER_VOXEL;
    for (int p = 0; p < column.length * PIECES_PER_VOXEL; p++) {
      double from = p * piece;
      double to = from + piece;
      double signal = along(anatomy, start, next, from + piece / 2) * piece;
      if (signal > 0) {
        from += readout * along(hertz, start, next, from);
        to += readout * along(hertz, start, next, to);
        spread(signal, Math.min(from, to), Math.max(from, to), column);
      }
    }
    return column;
  }

  private static double along(Quantity quantity, double[] start, double[] next, double voxels) {
    return quantity.at(
        Head.mix(start[0], next[0], voxels),
        Head.mix(start[1], next[1], voxels),
        Head.mix(start[2], next[2], voxels));
  }

  /** Voxel p covers [p, p + 1). Signal that leaves the field of view is lost. */
  private static void spread(double signal, double low, double high, double[] column) {
    double end = Math.max(high, low + 1e-6);
    double density = signal / (end - low);
    for (int p = Math.max(0, (int) low); p < end && p < column.length; p++) {
      column[p] += density * (Math.min(end, p + 1) - Math.max(low, p));
    }
  }
}
