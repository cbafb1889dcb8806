package org.epiunwarp.storage;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.epiunwarp.InputException;
import org.epiunwarp.remark.Refusal;

/** Keeps other runs out of a folder. It ends with its process, however that ends. */
public final class FolderLock implements AutoCloseable {
  private static final String NAME = ".epi-unwarp.lock";

  /** Closing any channel to a file drops this process's lock on it, so ours are never probed. */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path file;
  private final FileChannel channel;

  /** Takes a folder that exists. If another run has it, this either waits or is refused. */
  public FolderLock(Path folder, boolean waits) {
    try {
      file = folder.toRealPath().resolve(NAME);
    } catch (IOException e) {
      throw Failures.unwritable(folder, e);
    }
    if (!HELD.add(file)) {
      throw busy(folder);
    }
    try {
      channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    } catch (IOException e) {
      HELD.remove(file);
      throw Failures.unwritable(folder, e);
    }
    if (!acquire(waits)) {
      close();
      throw busy(folder);
    }
  }

  private boolean acquire(boolean waits) {
    try {
      return (waits ? channel.lock() : channel.tryLock()) != null;
    } catch (IOException noLocksOnThisFileSystem) {
      return true;
    }
  }

  private static InputException busy(Path folder) {
    return InputException.of(
        Refusal.BAD_DESTINATION,
        folder,
        "another run is writing its results here. Wait for it to end, or choose another folder.");
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw Failures.writing(file, e);
    } finally {
      HELD.remove(file);
    }
  }
}
