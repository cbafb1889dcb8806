package org.epiunwarp.format.nifti;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.scan.Series;
import org.epiunwarp.scan.SeriesWriter;
import org.epiunwarp.storage.Failures;
import org.epiunwarp.storage.ImageNames;
import org.jspecify.annotations.Nullable;

/**
 * Streams an image of int16 whose slope never clips. The slope is chosen at the first volume. If a
 * later one outgrows it, the file so far is written again with a coarser one.
 *
 * <p>Slopes are powers of two, so the header holds them exactly.
 */
final class ScaledWriter implements SeriesWriter {
  /** Leaves room for brighter volumes, so that writing again is rare. */
  private static final double HEADROOM = 1.5;

  private final Path file;
  private final int volumes;
  private final double wanted;
  private final DoubleFunction<SeriesWriter> withSlope;
  private final DoubleConsumer onClose;
  private @Nullable SeriesWriter writer;
  private double slope;
  private int written;

  ScaledWriter(
      Path file,
      int volumes,
      double wanted,
      DoubleFunction<SeriesWriter> withSlope,
      DoubleConsumer onClose) {
    this.file = file;
    this.volumes = volumes;
    this.wanted = wanted;
    this.withSlope = withSlope;
    this.onClose = onClose;
  }

  @Override
  public void write(float[] volume) {
    float[] values = Rows.finite(volume);
    float peak = 0;
    for (float value : values) {
      peak = Math.abs(value) > peak ? Math.abs(value) : peak;
    }
    if (writer == null || peak > slope * Short.MAX_VALUE) {
      double step = Math.max(wanted, 2 * HEADROOM * peak / Short.MAX_VALUE);
      slope = Math.scalb(1.0, Math.getExponent(Math.max(step, Float.MIN_NORMAL)));
      writer = writer == null ? withSlope.apply(slope) : again(writer, new float[values.length]);
    }
    writer.write(values);
    written++;
  }

  private SeriesWriter again(SeriesWriter unfinished, float[] volume) {
    // Only a whole file can be read back.
    IntStream.range(written, volumes).forEach(missing -> unfinished.write(volume));
    unfinished.close();
    Path earlier = file.resolveSibling("earlier-" + ImageNames.stem(file).hashCode() + ".nii");
    try {
      Files.move(file, earlier);
      SeriesWriter fresh = withSlope.apply(slope);
      writer = fresh;
      try (Series.Reader reader = Nifti.open(earlier).open()) {
        IntStream.range(0, written).forEach(done -> fresh.write(reader.read(volume)));
      }
      Files.delete(earlier);
      return fresh;
    } catch (IOException e) {
      throw Failures.writing(file, e);
    }
  }

  @Override
  public void close() {
    if (writer == null) {
      throw new IllegalStateException(file + " was closed with no volume");
    }
    writer.close();
    onClose.accept(slope);
  }
}
