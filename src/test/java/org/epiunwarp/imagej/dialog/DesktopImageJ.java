package org.epiunwarp.imagej.dialog;

import ij.ImageJ;
import ij.plugin.frame.Recorder;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.lang.reflect.Method;
import java.nio.charset.StandardCharsets;
import java.util.List;

/**
 * The real ImageJ that {@link DialogIT} drives. Each line of standard input names a method of some
 * {@link Scenarios}, and is answered with its outcome.
 */
final class DesktopImageJ {
  static final String PASSED = "Scenario passed";
  static final String FAILED = "Scenario failed";

  private DesktopImageJ() {}

  public static void main(String[] arguments) throws Exception {
    new ImageJ(ImageJ.EMBEDDED).setLocation(0, 0);
    Recorder recorder = new Recorder();
    Desktop desktop = new Desktop();
    List<Scenarios> groups =
        List.of(
            new CorrectScenarios(desktop, recorder),
            new MacroScenarios(desktop, recorder),
            new ResultScenarios(desktop, recorder),
            new PreclinicalScenarios(desktop, recorder),
            new OtherDialogScenarios(desktop, recorder));
    BufferedReader input =
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String name = input.readLine(); name != null; name = input.readLine()) {
      try {
        play(groups, name);
        System.out.println(PASSED);
      } catch (Exception e) {
        (e.getCause() == null ? e : e.getCause()).printStackTrace(System.out);
        desktop.photograph(null, "failed-" + name);
        System.out.println(FAILED);
      }
    }
    System.exit(0);
  }

  private static void play(List<Scenarios> groups, String name) throws Exception {
    for (Scenarios group : groups) {
      for (Method scenario : group.getClass().getDeclaredMethods()) {
        if (scenario.getName().equals(name)) {
          group.closeEverything();
          scenario.invoke(group);
          return;
        }
      }
    }
    throw new NoSuchMethodException(name);
  }
}
