package org.epiunwarp.imagej.dialog;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import org.epiunwarp.Correction;
import org.epiunwarp.EpiUnwarp;
import org.epiunwarp.ProgressListener;
import org.epiunwarp.engine.grid.Kernel;
import org.epiunwarp.engine.grid.Layout;
import org.epiunwarp.engine.grid.Resampling;
import org.epiunwarp.imagej.view.Comparison;
import org.epiunwarp.job.correct.FieldRecord;
import org.epiunwarp.job.pair.Acquisition;
import org.epiunwarp.job.pair.ScanPair;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.Volumes;
import org.epiunwarp.settings.Settings;

/** A quick correction: the field comes from a coarser copy, and corrects the pair at full size. */
public final class Preview {
  /** About a quarter of a clinical pair. */
  private static final double MOST_VOXELS = 200_000;

  private Preview() {}

  public static Comparison of(ScanPair pair, Settings settings, ProgressListener listener) {
    Geometry geometry = pair.geometry;
    Acquisition acquisition = pair.acquisition;
    int axis = acquisition.direction.axis;
    int[] size = coarseSize(geometry, axis);
    double[] mm = new double[3];
    Arrays.setAll(mm, d -> geometry.spacing()[d] * geometry.size(d) / size[d]);
    Layout full = new Layout(geometry.size(), geometry.spacing(), axis);
    Layout coarse = new Layout(size, mm, axis);
    Geometry small = Geometry.unoriented(size, mm);
    Correction rough =
        EpiUnwarp.of(
                Volumes.image(resample(pair.first(), full, coarse, Kernel.AVERAGE), small),
                Volumes.image(resample(pair.second(), full, coarse, Kernel.AVERAGE), small))
            .voxelSize(mm)
            .axis(axis)
            .readoutTimes(
                1,
                acquisition.hasReadouts()
                    ? acquisition.secondReadout / acquisition.firstReadout
                    : 1)
            .settings(settings)
            .listener(listener)
            .run();
    float[] displacement =
        resample(Volumes.values(rough.displacement()), coarse, full, Kernel.LINEAR);
    for (int i = 0; i < displacement.length; i++) {
      displacement[i] *= (float) geometry.size(axis) / size[axis];
    }
    FieldRecord record = new FieldRecord(acquisition, rough.secondFactor(), rough.motion());
    return new Comparison(
        pair,
        Volumes.values(
            record.firstWarp(displacement, geometry).apply(Volumes.image(pair.first(), geometry))),
        Volumes.values(
            record
                .secondWarp(displacement, geometry)
                .apply(Volumes.image(pair.second(), geometry))),
        rough.gain());
  }

  /** Halves the longest axis, and the phase-encoding one reluctantly, until the copy is small. */
  private static int[] coarseSize(Geometry geometry, int phaseAxis) {
    int[] size = geometry.size();
    while ((double) size[0] * size[1] * size[2] > MOST_VOXELS) {
      int longest =
          Collections.max(
              Arrays.asList(0, 1, 2),
              Comparator.comparingInt(d -> d == phaseAxis ? size[d] / 2 : size[d]));
      size[longest] = (size[longest] + 1) / 2;
    }
    return size;
  }

  private static float[] resample(float[] values, Layout from, Layout to, Kernel kernel) {
    return to.toFlat(Resampling.toCells(from.toVolume(values), to.grid, kernel));
  }
}
