package org.epiunwarp.imagej;

import ij.gui.HTMLDialog;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.stream.Collectors;

/** The Help page, which is inside the jar so that it needs no network. */
final class Help {
  private Help() {}

  static void show() {
    try (BufferedReader page =
        new BufferedReader(
            new InputStreamReader(
                Help.class.getResourceAsStream("help.html"), StandardCharsets.UTF_8))) {
      new HTMLDialog("EPI Unwarp Help", page.lines().collect(Collectors.joining("\n")), false);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
