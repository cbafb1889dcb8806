package org.epiunwarp.storage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;

/**
 * A folder that only this user can read. It goes when it is closed or the program ends, and if the
 * program is killed outright, when the next one is made.
 */
public final class TemporaryFolder implements AutoCloseable {
  public final Path path;

  private final Scratch scratch;
  private final Thread onExit = new Thread(this::discard);
  private volatile Runnable stopWriter = () -> {};

  public TemporaryFolder() {
    Path parent = parent();
    try {
      scratch = new Scratch(parent, Paths.get("temporary"));
    } catch (IOException e) {
      throw Failures.unwritable(parent, e);
    }
    try {
      path = Files.createTempDirectory(scratch.fresh(), "");
    } catch (IOException e) {
      scratch.close();
      throw Failures.unwritable(parent, e);
    }
    Runtime.getRuntime().addShutdownHook(onExit);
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

  private void discard() {
    stopWriter.run();
    scratch.close();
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
