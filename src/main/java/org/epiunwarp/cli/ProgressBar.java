package org.epiunwarp.cli;

import java.io.Console;
import java.io.PrintWriter;
import java.util.Locale;
import org.epiunwarp.progress.Progress;

/**
 * A line that redraws itself on a terminal, and is erased when closed. Elsewhere it tells only of a
 * long wait.
 */
final class ProgressBar implements Progress, AutoCloseable {
  private static final int CELLS = 30;
  private static final int LONGEST_STAGE = 40;

  private final PrintWriter err;
  private final boolean visible;
  private String shown = "";

  ProgressBar(PrintWriter err) {
    this(err, onTerminal());
  }

  ProgressBar(PrintWriter err, boolean visible) {
    this.err = err;
    this.visible = visible;
  }

  @SuppressWarnings("SystemConsoleNull")
  private static boolean onTerminal() {
    Console console = System.console();
    try {
      // From Java 22, a redirected process may have a console too.
      return console != null && (Boolean) Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException olderJava) {
      return true;
    }
  }

  @Override
  public synchronized void progress(double fraction, String stage) {
    if (!visible) {
      if (stage.contains(WAITING)) {
        err.println(stage);
        err.flush();
      }
      return;
    }
    char[] bar = new char[CELLS];
    for (int cell = 0; cell < CELLS; cell++) {
      bar[cell] = cell < Math.round(fraction * CELLS) ? '#' : '-';
    }
    show(
        String.format(
            Locale.ROOT,
            "[%s] %3.0f%% %." + LONGEST_STAGE + "s",
            new String(bar),
            100 * fraction,
            stage));
  }

  private void show(String line) {
    if (!line.equals(shown)) {
      StringBuilder padded = new StringBuilder("\r").append(line);
      while (padded.length() <= shown.length()) {
        padded.append(' ');
      }
      err.print(line.isEmpty() ? padded.append('\r') : padded);
      err.flush();
      shown = line;
    }
  }

  @Override
  public synchronized void close() {
    show("");
  }
}
