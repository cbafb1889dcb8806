package org.epiunwarp.job;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;

/** The program's version, which the build copies from the POM. */
public final class Version {
  public static final String NUMBER = read();

  private Version() {}

  private static String read() {
    try (BufferedReader reader =
        new BufferedReader(
            new InputStreamReader(
                Version.class.getResourceAsStream("version.txt"), StandardCharsets.UTF_8))) {
      return reader.readLine();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
