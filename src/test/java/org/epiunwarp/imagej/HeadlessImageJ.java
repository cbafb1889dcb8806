package org.epiunwarp.imagej;

import java.io.File;
import java.nio.charset.StandardCharsets;
import net.imagej.patcher.LegacyEnvironment;

/**
 * Runs each macro on standard input in the headless ImageJ that Fiji uses. A line of --- ends one.
 */
final class HeadlessImageJ {
  private HeadlessImageJ() {}

  public static void main(String[] arguments) throws Exception {
    LegacyEnvironment imageJ = new LegacyEnvironment(null, true);
    imageJ.addPluginClasspath(new File("plugins").getAbsoluteFile().listFiles());
    for (String macro :
        new String(System.in.readAllBytes(), StandardCharsets.UTF_8).split("\n---\n")) {
      try {
        imageJ.runMacro(macro, new File("").getAbsolutePath());
      } catch (RuntimeException e) {
        System.out.println("Stopped: " + e);
      }
    }
    System.exit(0);
  }
}
