package org.epiunwarp.job.bids;

import java.util.List;
import org.epiunwarp.job.Memory;
import org.epiunwarp.job.series.VolumeStream;
import org.epiunwarp.settings.Setting;
import org.epiunwarp.settings.Settings;
import org.epiunwarp.settings.Solver;

/** The memory and time that the most demanding subject needs, judged from the images' headers. */
final class Resources {
  private static final long MEGABYTE = 1 << 20;

  /** For the JVM's own code and threads, and the fonts. */
  private static final long BESIDE_HEAP_MB = 384;

  // Far above a workstation's times, since a node may be slow and its disk shared.
  private static final double START_SECONDS = 300;
  private static final double ADMM_SECONDS_PER_VOXEL = 20e-6;
  private static final double GAUSS_NEWTON_SECONDS_PER_VOXEL = 200e-6;
  private static final double STREAM_SECONDS_PER_VOXEL = 0.5e-6;

  final long heapMb;
  final long minutes;
  final int cpus;

  Resources(List<Plan> plans, Settings settings) {
    double solve =
        settings.get(Setting.SOLVER) == Solver.ADMM
            ? ADMM_SECONDS_PER_VOXEL
            : GAUSS_NEWTON_SECONDS_PER_VOXEL;
    long bytes = 0;
    double longest = 0;
    for (Plan plan : plans) {
      double seconds = 0;
      for (PlannedField field : plan.fields) {
        int voxels = field.first.series.geometry().voxels();
        bytes = Math.max(bytes, Memory.toCorrect(voxels, settings));
        seconds += solve * voxels + streaming(field.first) + streaming(field.second);
        for (BidsImage run : field.targets.keySet()) {
          bytes = Math.max(bytes, VolumeStream.bytesNeeded(run.series.geometry().voxels()));
          seconds += streaming(run);
        }
      }
      longest = Math.max(longest, seconds);
    }
    heapMb = 128 + bytes * 3 / 2 / MEGABYTE;
    minutes = (long) Math.ceil((START_SECONDS + longest) / 60);
    cpus = settings.find(Setting.THREADS).orElse(2);
  }

  private static double streaming(BidsImage image) {
    return STREAM_SECONDS_PER_VOXEL * image.series.geometry().voxels() * image.series.volumes();
  }

  long memoryMb() {
    return heapMb + BESIDE_HEAP_MB;
  }
}
