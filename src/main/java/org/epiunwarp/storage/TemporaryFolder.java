package org.epiunwarp.storage;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import org.jspecify.annotations.Nullable;

/**
 * A folder that only this user can read. It goes when it is closed or the program ends, and if the
 * program is killed outright, when the next one is made.
 */
public final class TemporaryFolder implements AutoCloseable {
  public final Path path;

  private final Thread onExit = new Thread(this::discard);
  private volatile Runnable stopWriter = () -> {};
  private @Nullable Scratch scratch;
  private boolean discarded;

  public TemporaryFolder() {
    // The hook comes first, so that there is no moment at which Ctrl-C leaves the folder.
    Runtime.getRuntime().addShutdownHook(onExit);
    Path parent = parent();
    try {
      path = create(parent);
    } catch (IOException e) {
      close();
      throw Files.isDirectory(parent)
              && Files.isWritable(parent)
              && parent.toFile().getUsableSpace() == 0
          ? full(e)
          : Failures.unwritable(parent, e);
    }
  }

  private synchronized Path create(Path parent) throws IOException {
    if (discarded) {
      throw new IOException("the program is ending");
    }
    scratch = new Scratch(parent, Paths.get("temporary"));
    return Files.createTempDirectory(scratch.fresh(), "");
  }

  public static UncheckedIOException full(IOException cause) {
    return new UncheckedIOException(
        "The temporary folder "
            + parent()
            + " is full ("
            + Failures.reason(cause)
            + "). It needs room for the uncompressed images: free some, or set TMPDIR to a folder on a larger disk.",
        cause);
  }

  /** Java on Linux ignores TMPDIR, by which a cluster gives each job its own disk. */
  private static Path parent() {
    String java = System.getProperty("java.io.tmpdir");
    String system = System.getenv("TMPDIR");
    boolean usable = system != null && !system.isEmpty() && Files.isDirectory(Paths.get(system));
    return Paths.get(usable && java.equals("/tmp") ? system : java);
  }

  /** Names what must be done before the folder can go, such as ending a process that fills it. */
  public void beforeRemoval(Runnable stop) {
    stopWriter = stop;
  }

  private synchronized void discard() {
    discarded = true;
    stopWriter.run();
    if (scratch != null) {
      scratch.close();
    }
  }

  @Override
  public void close() {
    discard();
    try {
      Runtime.getRuntime().removeShutdownHook(onExit);
    } catch (IllegalStateException alreadyExiting) {
      // The hook has nothing left to do.
    }
  }
}
