package org.epiunwarp.benchmark;

import java.nio.file.Path;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.format.Images;
import org.epiunwarp.scan.Series;
import org.epiunwarp.scan.SeriesWriter;

/** The file work of {@code correct} or {@code apply}, with nothing computed. */
public final class Floor {
  private static final int IMAGES_WRITTEN = 5;

  private Floor() {}

  /** Takes {@code correct FIRST SECOND FOLDER} or {@code apply SERIES OUT}. */
  public static void main(String[] args) {
    if (args[0].equals("correct")) {
      correct(Images.open(Path.of(args[1])), Images.open(Path.of(args[2])), Path.of(args[3]));
    } else {
      copy(Images.open(Path.of(args[1])), Path.of(args[2]));
    }
  }

  private static void correct(Series first, Series second, Path folder) {
    float[][] images = new float[2][];
    Parallel.forEach(2, side -> images[side] = (side == 0 ? first : second).firstVolume());
    Parallel.forEach(
        IMAGES_WRITTEN,
        n -> {
          // Results are not whole numbers, and so are not worth compressing.
          float[] image = new float[images[0].length];
          Rows.scale(image, (float) Math.PI, images[n % 2]);
          Images.write(folder.resolve(n + ".nii.gz"), first.geometry(), image);
        });
  }

  private static void copy(Series series, Path file) {
    float[] volume = new float[series.geometry().voxels()];
    try (Series.Reader reader = series.open();
        SeriesWriter writer = Images.create(file, series.geometry(), series.volumes(), 1)) {
      for (int done = 0; done < series.volumes(); done++) {
        Rows.scale(volume, (float) Math.PI, reader.read(volume));
        writer.write(volume);
      }
    }
  }
}
