package org.epiunwarp.job.series;

import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.job.Memory;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.scan.Series;
import org.epiunwarp.scan.SeriesWriter;

/** Corrects one volume while the next is read and the last is written. It holds four at a time. */
public final class VolumeStream {
  private final Mapping warp;
  private final int volumes;
  private final float[][] raw;
  private final float[][] corrected = new float[2][];
  private long missing;

  /** Corrects a volume, given its number, into a new array. */
  interface Mapping {
    float[] apply(int volume, float[] values);
  }

  private VolumeStream(Series series, Mapping warp) {
    this.warp = warp;
    volumes = series.volumes();
    raw = new float[Math.min(2, volumes)][series.geometry().voxels()];
  }

  /** The heap that a field, its warp and a stream need for volumes of this size. */
  public static long bytesNeeded(long voxels) {
    return 12 * voxels * Float.BYTES + (8 << 20);
  }

  /** Refuses a series whose volumes will not fit the heap. */
  static void requireMemory(Series series) {
    Memory.require(
        bytesNeeded(series.geometry().voxels()),
        "Correcting " + series.name() + " (" + series.geometry() + ")");
  }

  /** Passes every volume of a series through a warp to a writer, which it leaves open. */
  static void run(
      Series series, Mapping warp, SeriesWriter writer, Remarks remarks, Progress listener) {
    VolumeStream stream = new VolumeStream(series, warp);
    Progress cancellable = listener.part(0, 1);
    try (Series.Reader reader = series.open()) {
      for (int volume = -1; volume <= stream.volumes; volume++) {
        cancellable.progress(
            (volume + 1.0) / (stream.volumes + 1), stream.volumes > 1 ? "Correcting" : "Writing");
        stream.step(volume, reader, writer);
      }
    }
    if (stream.missing > 0) {
      remarks.add(
          CorrectionCause.SERIES_INCOMPLETE.say(
              stream.missing + " voxels are NaN or infinite. They count as zero."));
    }
  }

  private void step(int volume, Series.Reader reader, SeriesWriter writer) {
    // The warp comes first, as the stage that a thread with nothing left to do can help with.
    Parallel.forEach(
        3,
        stage -> {
          if (stage == 0 && volume >= 0 && volume < volumes) {
            corrected[volume % 2] = warp.apply(volume, raw[volume % 2]);
          } else if (stage == 1 && volume + 1 < volumes) {
            missing += Rows.countMissing(reader.read(raw[(volume + 1) % 2]));
          } else if (stage == 2 && volume > 0) {
            writer.write(corrected[(volume - 1) % 2]);
          }
        });
  }
}
