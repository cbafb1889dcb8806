package org.epiunwarp.job;

import org.epiunwarp.InputException;
import org.epiunwarp.engine.field.Solution;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.settings.Settings;

/** Says at once when a job will not fit the heap. */
public final class Memory {
  private static final long MEGABYTE = 1 << 20;

  /** For the pictures, the write buffers and the classes' own data. */
  private static final long OVERHEAD = 24 * MEGABYTE;

  private Memory() {}

  /** The heap that correcting a pair needs, however many volumes it has. */
  public static long toCorrect(long voxels, Settings settings) {
    return Solution.bytesNeeded(voxels, settings) + 2 * voxels * Float.BYTES + OVERHEAD;
  }

  /**
   * Refuses a job that needs more than is free.
   *
   * @param job starts the message, as in "Correcting up.nii"
   */
  public static void require(long bytes, String job) {
    Runtime runtime = Runtime.getRuntime();
    if (bytes > runtime.maxMemory() - used()) {
      // Much of what is in use may be garbage.
      System.gc();
    }
    long free = runtime.maxMemory() - used();
    if (bytes > free) {
      throw new InputException(
          Refusal.TOO_LITTLE_MEMORY.say(
              "%s needs about %d MB of memory, but Java has only %d MB free. %s",
              job, bytes / MEGABYTE, free / MEGABYTE, howToGive((bytes + used()) * 5 / 4)));
    }
  }

  /** The message for a job that ran out all the same. */
  public static String exhausted() {
    return "Java ran out of memory. " + howToGive(2 * Runtime.getRuntime().maxMemory());
  }

  private static String howToGive(long bytes) {
    long megabytes = (bytes / MEGABYTE / 100 + 1) * 100;
    return "Set JAVA_OPTS=-Xmx"
        + megabytes
        + "m or, in ImageJ, give "
        + megabytes
        + " MB under Edit > Options > Memory & Threads.";
  }

  /** The heap that is not in use. */
  public static long spare() {
    return Runtime.getRuntime().maxMemory() - used();
  }

  private static long used() {
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }
}
