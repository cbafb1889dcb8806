package org.epiunwarp.phantom;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.epiunwarp.engine.grid.Axis;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.scan.Affine;

/**
 * Images a head as an echo-planar scan does. Each voxel is cut into pieces along the encoded axis,
 * and a piece's signal is spread between the places to which the field moves its two ends.
 */
final class Scanner {
  static final Affine STILL = Affine.scaling(1, 1, 1);
  static final Quantity NOTHING = (x, y, z) -> 0;

  private static final int PIECES_PER_VOXEL = 4;
  private static final double ECHO_SPACING_SECONDS = 0.0006;

  final Head head;
  final AirCavities field;

  private final Axis[] axes;
  private final int encoded;

  /** A quantity that depends on the position in mm. */
  interface Quantity {
    double at(double x, double y, double z);
  }

  Scanner(Axis[] axes, int encoded, Head head, double tesla) {
    this.axes = axes;
    this.encoded = encoded;
    this.head = head;
    field = new AirCavities(head, tesla);
  }

  static Axis[] axes(int[] size, double[] mm) {
    return IntStream.range(0, 3).mapToObj(d -> new Axis(size[d], mm[d])).toArray(Axis[]::new);
  }

  /** It grows with the matrix, so that the distortion is the same share of the head at any size. */
  static double usualReadout(int lines) {
    return ECHO_SPACING_SECONDS * Math.max(1, lines - 1);
  }

  int slices() {
    return axes[2].cells;
  }

  /** The field that displaces signal by a distance. */
  double hertzToMove(double mm, double readout) {
    return mm / axes[encoded].spacing / Math.abs(readout);
  }

  /**
   * A scan without noise.
   *
   * @param pose takes a point of the head to where it lies in the scanner
   * @param readout negative for encoding towards lower indices
   * @param eddy a further field in Hz, which stays with the scanner
   */
  float[] image(Affine pose, double readout, Contrast contrast, Quantity eddy) {
    Affine toHead = pose.inverse();
    Quantity anatomy = (x, y, z) -> head.signal(x, y, z, contrast);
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
            double[] next = point.clone();
            next[encoded] += axes[encoded].spacing;
            double[] headStart = toHead.apply(point[0], point[1], point[2]);
            double[] headNext = toHead.apply(next[0], next[1], next[2]);
            double[] column =
                column(
                    at -> along(anatomy, headStart, headNext, at),
                    at ->
                        readout
                            * (along(field::hertz, headStart, headNext, at)
                                + along(eddy, point, next, at)));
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

  /** Images a line, given its signal and its displacement at any number of voxels along it. */
  private double[] column(DoubleUnaryOperator anatomy, DoubleUnaryOperator displacement) {
    double[] column = new double[axes[encoded].cells];
    double piece = 1.0 / PIECES_PER_VOXEL;
    for (int p = 0; p < column.length * PIECES_PER_VOXEL; p++) {
      double from = p * piece;
      double to = from + piece;
      double signal = anatomy.applyAsDouble(from + piece / 2) * piece;
      if (signal > 0) {
        from += displacement.applyAsDouble(from);
        to += displacement.applyAsDouble(to);
        spread(signal, Math.min(from, to), Math.max(from, to), column);
      }
    }
    return column;
  }

  /** On the line whose first voxel runs from {@code start} to {@code next}. */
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
