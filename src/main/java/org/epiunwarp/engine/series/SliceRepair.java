package org.epiunwarp.engine.series;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.Collectors;
import org.epiunwarp.engine.grid.CubicSampler;
import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.engine.grid.QuadraticSampler;
import org.epiunwarp.engine.grid.Resampling;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Volume;

/**
 * Predicts lost slices as the scanner would have recorded them. Each voxel is traced back to the
 * head, and from there into the volumes that predict it, in one more pass over the series.
 */
final class SliceRepair {
  private static final int INVERSION_STEPS = 5;

  private final Trajectory run;
  private final Grid grid;
  private final int sliceAxis;
  private final List<Patch> patches = new ArrayList<>();

  SliceRepair(Trajectory run, int sliceAxis) {
    this.run = run;
    this.sliceAxis = sliceAxis;
    grid = run.distortion.field.grid;
    for (int index = 0; index < run.tracks.size(); index++) {
      Track track = run.tracks.get(index);
      for (int slice : track.predictors.isEmpty() ? new int[0] : track.lostSlices()) {
        Patch patch = new Patch(track, slice);
        patches.add(patch);
        run.replacements.computeIfAbsent(index, none -> new HashMap<>()).put(slice, patch.values);
      }
    }
  }

  void run(DoubleConsumer done) {
    if (patches.isEmpty()) {
      return;
    }
    Parallel.forEach(patches.size(), n -> patches.get(n).traceBack());
    run.forEachFitted(
        (volume, source) -> {
          done.accept((double) source.index / run.tracks.size());
          List<Patch> served =
              patches.stream()
                  .filter(patch -> patch.track.predictors.containsKey(source.index))
                  .collect(Collectors.toList());

          if (!served.isEmpty() && source.brightness > 0) {
            for (int slice : source.lostSlices()) {
              volume.scaleSlice(sliceAxis, slice, (float) (1 / source.kept(slice)));
            }
            Volume coefficients = Resampling.splineCoefficients(volume);
            Parallel.forEach(served.size(), n -> served.get(n).add(coefficients, source));
          }
        });
    for (Patch patch : patches) {
      Rows.clamp(patch.values, 0, Float.POSITIVE_INFINITY);
      Rows.add(patch.values, run.distortion.offset);
    }
  }

  /** One lost slice, with its voxels in the order of {@link Volume#setSlice}. */
  private final class Patch {
    final Track track;
    final float[] values;
    private final int slice;

    /** By axis, the head's point that each voxel recorded. */
    private final float[][] points;

    Patch(Track track, int slice) {
      this.track = track;
      this.slice = slice;
      values = new float[(int) (grid.cells() / grid.axis(sliceAxis).cells)];
      points = new float[3][values.length];
    }

    private double recordedAt(int voxel, int axis) {
      int across = grid.axis(3 - sliceAxis).cells;
      int index = axis == sliceAxis ? slice : axis == 0 ? voxel / across : voxel % across;
      return grid.axis(axis).position(index);
    }

    /**
     * A damped iteration. Only differences of two maps are taken at the point, so rough will do.
     */
    void traceBack() {
      QuadraticSampler field = new QuadraticSampler(run.distortion.field);
      double[] y = new double[3];
      for (int n = 0; n < values.length; n++) {
        double[] x = {recordedAt(n, 0), recordedAt(n, 1), recordedAt(n, 2)};
        for (int step = 0; step < INVERSION_STEPS; step++) {
          track.map.place(x[0], x[1], x[2], y);
          y[0] +=
              run.distortion.share
                  * grid.along.spacing
                  * field.at(
                      grid.along.index(x[0]) + 0.5, grid.width.index(x[1]), grid.depth.index(x[2]));
          for (int a = 0; a < 3; a++) {
            x[a] -= (a == 0 ? 0.7 : 1) * (y[a] - recordedAt(n, a));
          }
        }
        for (int a = 0; a < 3; a++) {
          points[a][n] = (float) x[a];
        }
      }
    }

    void add(Volume coefficients, Track source) {
      CubicSampler spline = new CubicSampler(coefficients);
      double weight =
          track.predictors.getOrDefault(source.index, 0.0) * track.brightness / source.brightness;
      double[] own = new double[3];
      double[] at = new double[3];
      for (int n = 0; n < values.length; n++) {
        double stretch = 1 + source.map.place(points[0][n], points[1][n], points[2][n], at);
        stretch /= 1 + track.map.place(points[0][n], points[1][n], points[2][n], own);
        for (int a = 0; a < 3; a++) {
          at[a] = grid.axis(a).index(recordedAt(n, a) + at[a] - own[a]);
        }
        values[n] += (float) (weight * stretch * spline.at(at[0], at[1], at[2]));
      }
    }
  }
}
