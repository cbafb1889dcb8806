package org.epiunwarp.engine.series;

import org.epiunwarp.engine.grid.Axis;
import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Resampling;
import org.epiunwarp.engine.grid.Volume;

/** A small, smooth copy of a volume, which is all that a fit needs. */
final class FitImage {
  private static final long MOST_CELLS = 500_000;

  /** In the copy's own cells. */
  private static final double FINE_BLUR = 0.7;

  private static final double COARSE_BLUR = 0.8;

  final Volume volume;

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

  /** Blurred enough to draw in a volume that lies some cells off. */
  FitImage coarse() {
    double[] blur = {COARSE_BLUR, COARSE_BLUR, COARSE_BLUR};
    return new FitImage(Resampling.smoothed(volume, volume.grid.coarser(), blur));
  }

  /** Multiplies one slice, in place. */
  void scaleSlice(int sliceAxis, int slice, double factor) {
    volume.scaleSlice(sliceAxis, slice, (float) factor);
  }
}
