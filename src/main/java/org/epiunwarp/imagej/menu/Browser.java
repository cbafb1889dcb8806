package org.epiunwarp.imagej.menu;

import java.awt.Desktop;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;

/** Shows a page in the user's web browser. */
final class Browser {
  private Browser() {}

  static void open(Path page) {
    try {
      if (Desktop.isDesktopSupported() && Desktop.getDesktop().isSupported(Desktop.Action.BROWSE)) {
        Desktop.getDesktop().browse(page.toUri());
      } else {
        // Java can browse on Linux only with GNOME's libraries.
        new ProcessBuilder("xdg-open", page.toAbsolutePath().toString()).inheritIO().start();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(
          "No browser could be started. Open this file in one: " + page, e);
    }
  }
}
