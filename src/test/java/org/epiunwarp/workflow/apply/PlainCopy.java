package org.epiunwarp.workflow.apply;

import java.nio.file.Path;
import org.epiunwarp.io.Images;
import org.epiunwarp.io.Series;
import org.epiunwarp.io.SeriesWriter;

/**
 * Reads a series and writes it unchanged, as a yardstick for the time that {@code apply} takes. The
 * arguments are IN OUT and, to make a long series from IN's first volume, a number of volumes.
 */
public final class PlainCopy {
  private PlainCopy() {}

  public static void main(String[] args) {
    Series series = Images.open(Path.of(args[0]));
    boolean repeat = args.length > 2;
    int volumes = repeat ? Integer.parseInt(args[2]) : series.volumes();
    float[] volume = new float[series.geometry().voxels()];
    try (Series.Reader reader = series.open();
        SeriesWriter writer =
            Images.create(Path.of(args[1]), series.geometry(), volumes, series.repetitionTime())) {
      for (int done = 0; done < volumes; done++) {
        writer.write(repeat && done > 0 ? volume : reader.read(volume));
      }
    }
  }
}
