package org.epiunwarp.engine.grid;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import net.imglib2.parallel.Parallelization;
import org.epiunwarp.settings.Setting;
import org.epiunwarp.settings.Settings;

/** Holds a whole job, its reading and writing too, to the chosen number of threads. */
public final class Threads {
  private Threads() {}

  public static <T> T limitedBy(Settings settings, Supplier<T> job) {
    Optional<Integer> threads = settings.find(Setting.THREADS);
    if (!threads.isPresent()) {
      return job.get();
    }
    // The overload with a result would wrap our exceptions.
    List<T> result = new ArrayList<>();
    Runnable work = () -> result.add(job.get());
    Parallelization.runWithNumThreads(threads.get(), work);
    return result.get(0);
  }
}
