package org.epiunwarp.engine.series;

import java.util.Arrays;
import org.epiunwarp.engine.grid.Axis;
import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Resampling;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Volume;
import org.jspecify.annotations.Nullable;

/** A small, smooth copy of a volume, which is all that a fit needs. */
final class FitImage {
  private static final long MOST_CELLS = 500_000;

  /** In the copy's own cells. */
  private static final double FINE_BLUR = 0.7;

  private static final double COARSE_BLUR = 0.8;

  /** The blur leaves 3% of white noise's variance, and most of a head's. */
  private static final double LEAST_STRUCTURE = 0.1;

  final Volume volume;
  private @Nullable FitImage coarse;

  private FitImage(Volume volume) {
    this.volume = volume;
  }

  /** Slices are kept apart, so that a lost one shows. Axes are numbered as in {@link Grid#axis}. */
  static FitImage fine(Volume image, int sliceAxis) {
    Grid grid = image.grid;
    double shrink = Math.min(1, Math.sqrt((double) MOST_CELLS / grid.cells()));
    Axis[] axes = new Axis[3];
    double[] blur = new double[3];
    for (int a = 0; a < 3; a++) {
      Axis axis = grid.axis(a);
      axes[a] = a == sliceAxis ? axis : axis.withCells((int) Math.ceil(shrink * axis.cells));
      blur[a] = a == sliceAxis ? 0 : FINE_BLUR;
    }
    return new FitImage(Resampling.smoothed(image, new Grid(axes[0], axes[1], axes[2]), blur));
  }

  /** Blurred enough to draw in a volume that lies some cells off. It is made once. */
  synchronized FitImage coarse() {
    if (coarse == null) {
      double[] blur = {COARSE_BLUR, COARSE_BLUR, COARSE_BLUR};
      coarse = new FitImage(Resampling.smoothed(volume, volume.grid.coarser(), blur));
    }
    return coarse;
  }

  /** Multiplies one slice, in place. */
  void scaleSlice(int sliceAxis, int slice, double factor) {
    volume.scaleSlice(sliceAxis, slice, (float) factor);
  }

  /** The centre of mass, by axis. */
  double[] centre() {
    Grid grid = volume.grid;
    double[] moments = new double[3];
    double mass = Float.MIN_NORMAL;
    for (int p = 0; p < volume.planes.length; p++) {
      for (int c = 0; c < grid.columns(); c++) {
        float value = Math.max(0, volume.planes[p][c]);
        int slice = c / grid.width.cells;
        moments[0] += value * grid.along.position(p);
        moments[1] += value * grid.width.position(c % grid.width.cells);
        moments[2] += value * grid.depth.position(slice);
        mass += value;
      }
    }
    double total = mass;
    return Arrays.stream(moments).map(moment -> moment / total).toArray();
  }

  /** Whether it is empty, or mere noise, which a further blur all but removes. */
  boolean isBlank() {
    return !(coarse().variance() > LEAST_STRUCTURE * variance());
  }

  /** How bright the head is, whatever the floor of noise around it. */
  double level() {
    return Math.sqrt(coarse().variance());
  }

  /** Each slice's sum. */
  double[] profile(int sliceAxis) {
    Grid grid = volume.grid;
    double[] sums = new double[grid.axis(sliceAxis).cells];
    float[] columns = volume.columnSums();
    for (int c = 0; sliceAxis != 0 && c < columns.length; c++) {
      sums[sliceAxis == 1 ? c % grid.width.cells : c / grid.width.cells] += columns[c];
    }
    return sums;
  }

  private double variance() {
    float[] squares = new float[volume.grid.columns()];
    for (float[] plane : volume.planes) {
      Rows.addProduct(squares, 1, plane, plane);
    }
    double mean = Rows.total(volume.columnSums()) / volume.grid.cells();
    return Math.max(0, Rows.total(squares) / volume.grid.cells() - mean * mean);
  }
}
