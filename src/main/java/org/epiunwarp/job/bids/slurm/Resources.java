package org.epiunwarp.job.bids.slurm;

import java.util.List;
import org.epiunwarp.job.Memory;
import org.epiunwarp.job.plan.Candidate;
import org.epiunwarp.job.plan.Plan;
import org.epiunwarp.job.plan.PlannedField;
import org.epiunwarp.job.series.Realigning;
import org.epiunwarp.job.series.VolumeStream;
import org.epiunwarp.settings.Setting;
import org.epiunwarp.settings.Settings;
import org.epiunwarp.settings.Solver;

/** The memory and time that the most demanding subject needs, judged from the images' headers. */
public final class Resources {
  private static final long MEGABYTE = 1 << 20;

  /** For the JVM's own code and threads, and the fonts. */
  private static final long BESIDE_HEAP_MB = 384;

  // Far above a workstation's times, since a node may be slow and its disk shared.
  private static final double START_SECONDS = 300;
  private static final double ADMM_SECONDS_PER_VOXEL = 20e-6;
  private static final double GAUSS_NEWTON_SECONDS_PER_VOXEL = 200e-6;
  private static final double STREAM_SECONDS_PER_VOXEL = 0.5e-6;

  private static final double REALIGNING_STREAMS = 8;

  /** The fit's template, field and batch, as a multiple of what streaming holds. */
  private static final long FIT_STREAMS = 6;

  /** Only a fit of diffusion volumes grows with their number. */
  private static final long FIT_BYTES_PER_VOXEL = 2;

  public final long heapMb;
  public final long minutes;
  public final int cpus;

  public Resources(List<Plan> plans, Settings settings, Realigning realigning) {
    double solve =
        settings.get(Setting.SOLVER) == Solver.ADMM
            ? ADMM_SECONDS_PER_VOXEL
            : GAUSS_NEWTON_SECONDS_PER_VOXEL;
    long bytes = 0;
    double longest = 0;
    for (Plan plan : plans) {
      double seconds = 0;
      for (PlannedField field : plan.withNone()) {
        int voxels = field.isNone() ? 0 : field.first().geometry().voxels();
        bytes = Math.max(bytes, Memory.toCorrect(voxels, settings) * field.scans.size() / 2);
        seconds +=
            solve * voxels * field.scans.size() / 2
                + field.scans.stream().mapToDouble(Resources::streaming).sum();
        for (Candidate run : field.targets.keySet()) {
          bytes = Math.max(bytes, VolumeStream.bytesNeeded(run.geometry().voxels()));
          seconds += streaming(run);
          if (realigning != Realigning.OFF) {
            bytes = Math.max(bytes, toRealign(run, field));
            seconds += REALIGNING_STREAMS * streaming(run);
          }
        }
      }
      longest = Math.max(longest, seconds);
    }
    heapMb = 128 + bytes * 3 / 2 / MEGABYTE;
    minutes = (long) Math.ceil((START_SECONDS + longest) / 60);
    cpus = settings.find(Setting.THREADS).orElse(2);
  }

  /** The opposite direction and the other parts of its scheme may be fitted with it. */
  private static long toRealign(Candidate run, PlannedField field) {
    long volumes =
        field.targets.keySet().stream()
            .filter(
                other ->
                    other.scan.origin.bval != null
                        && (other.equals(run) || other.opposes(run) || other.sharesScheme(run)))
            .mapToLong(other -> other.scan.volumes())
            .sum();
    int voxels = run.geometry().voxels();
    return FIT_STREAMS * VolumeStream.bytesNeeded(voxels) + volumes * voxels * FIT_BYTES_PER_VOXEL;
  }

  private static double streaming(Candidate image) {
    return STREAM_SECONDS_PER_VOXEL * image.geometry().voxels() * image.scan.volumes();
  }

  public long memoryMb() {
    return heapMb + BESIDE_HEAP_MB;
  }
}
