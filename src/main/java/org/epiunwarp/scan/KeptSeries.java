package org.epiunwarp.scan;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.progress.Progress;
import org.jspecify.annotations.Nullable;

/**
 * A series that is read once, ahead of its readers, and then kept: unpacking it again would take as
 * long as correcting it. Whole numbers, which scanners write, are kept in half the room.
 */
public final class KeptSeries extends SeriesView {
  /** Each fills an array with one volume. */
  private final List<CompletableFuture<Consumer<float[]>>> kept = new ArrayList<>();

  private KeptSeries(Series base) {
    super(base, base.geometry(), base.volumes());
    IntStream.range(0, volumes()).forEach(volume -> kept.add(new CompletableFuture<>()));
  }

  /** The series itself, if it may not fit in so many bytes. */
  public static Series within(long bytes, Series base, Progress progress) {
    long voxels = (long) base.volumes() * base.geometry().voxels();
    if (voxels * Float.BYTES > bytes
        && (voxels * Short.BYTES > bytes || narrowed(base.firstVolume()) == null)) {
      return base;
    }
    KeptSeries series = new KeptSeries(base);
    Thread reader = new Thread(() -> series.fill(base, progress), "EPI Unwarp reading");
    reader.setDaemon(true);
    if (Parallel.threads() > 1) {
      reader.start();
    } else {
      series.fill(base, progress);
    }
    return series;
  }

  private void fill(Series base, Progress progress) {
    Iterator<CompletableFuture<Consumer<float[]>>> next = kept.iterator();
    try {
      base.forEach(
          volume -> {
            progress.checkpoint();
            next.next().complete(copyOf(volume));
          });
    } catch (RuntimeException | OutOfMemoryError failure) {
      kept.forEach(volume -> volume.completeExceptionally(failure));
    }
  }

  private static Consumer<float[]> copyOf(float[] volume) {
    short[] narrow = narrowed(volume);
    if (narrow == null) {
      float[] copy = volume.clone();
      return into -> Rows.copy(copy, into);
    }
    return into -> {
      for (int i = 0; i < narrow.length; i++) {
        into[i] = narrow[i];
      }
    };
  }

  private static short @Nullable [] narrowed(float[] volume) {
    short[] narrow = new short[volume.length];
    for (int i = 0; i < narrow.length; i++) {
      narrow[i] = (short) volume[i];
      if (narrow[i] != volume[i]) {
        return null;
      }
    }
    return narrow;
  }

  @Override
  public Reader open() {
    Iterator<CompletableFuture<Consumer<float[]>>> next = kept.iterator();
    return into -> {
      try {
        next.next().join().accept(into);
      } catch (CompletionException failed) {
        if (failed.getCause() instanceof RuntimeException) {
          throw (RuntimeException) failed.getCause();
        }
        throw (Error) Objects.requireNonNull(failed.getCause());
      }
      return into;
    };
  }
}
