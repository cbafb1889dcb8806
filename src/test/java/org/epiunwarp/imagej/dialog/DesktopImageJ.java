package org.epiunwarp.imagej.dialog;

import ij.ImageJ;
import ij.plugin.frame.Recorder;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.lang.reflect.Method;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * The real ImageJ that {@link DialogIT} drives. Each line of standard input names a method of some
 * {@link Scenarios}, and is answered with its outcome.
 */
final class DesktopImageJ {
  static final String PASSED = "Scenario passed";
  static final String FAILED = "Scenario failed";

  private static final int PATIENCE_MINUTES = 10;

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
    try {
      for (String name = input.readLine(); name != null; name = input.readLine()) {
        System.out.println(passes(groups, name, desktop) ? PASSED : FAILED);
      }
    } catch (Exception e) {
      e.printStackTrace(System.out);
    } finally {
      // ImageJ's own threads would keep the process, and so the test, waiting.
      System.exit(0);
    }
  }

  /** A scenario that fails or hangs shows where every thread stood. */
  private static boolean passes(List<Scenarios> groups, String name, Desktop desktop)
      throws Exception {
    FutureTask<Void> scenario =
        new FutureTask<>(
            () -> {
              play(groups, name);
              return null;
            });
    new Thread(scenario, name).start();
    try {
      scenario.get(PATIENCE_MINUTES, TimeUnit.MINUTES);
      return true;
    } catch (ExecutionException | TimeoutException e) {
      e.printStackTrace(System.out);
      for (ThreadInfo thread : ManagementFactory.getThreadMXBean().dumpAllThreads(true, true)) {
        System.out.println(thread);
      }
      desktop.photograph(null, "failed-" + name);
      return false;
    }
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
