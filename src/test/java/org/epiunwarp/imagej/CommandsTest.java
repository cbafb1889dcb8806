package org.epiunwarp.imagej;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import groovy.lang.Binding;
import groovy.lang.GroovyShell;
import ij.ImagePlus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import org.epiunwarp.InputException;
import org.epiunwarp.imagej.menu.MenuPlugIn;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.scijava.Context;
import org.scijava.command.CommandModule;
import org.scijava.command.CommandService;

/** The Commands, through a real SciJava context that has no user interface. */
class CommandsTest {
  private static Context context;
  private static CommandService commands;

  private final ImagePlus up = Fixtures.image(0);
  private final ImagePlus down = Fixtures.image(1);

  @BeforeAll
  static void start() {
    context = new Context();
    commands = context.service(CommandService.class);
  }

  @AfterAll
  static void stop() {
    context.dispose();
  }

  private static float[] output(CommandModule module, String name) {
    return Stacks.pixels((ImagePlus) module.getOutput(name));
  }

  @Test
  void givesTheMacrosResultsAndRemembersNothing() throws Exception {
    CommandModule paper =
        commands
            .run(
                CorrectCommand.class,
                true,
                "first",
                up,
                "second",
                down,
                "solver",
                "gn",
                "alpha",
                20.0,
                "options",
                "motion=off")
            .get();
    assertArrayEquals(
        Stacks.pixels(Fixtures.correct(up, down, "solver=gn alpha=20 motion=off").field),
        output(paper, "fieldMap"));
    assertEquals(6, paper.getOutputs().values().stream().filter(Objects::nonNull).count());
    CommandModule plain =
        commands.run(CorrectCommand.class, true, "first", up, "second", down).get();
    assertArrayEquals(
        Stacks.pixels(Fixtures.correct(up, down, "").field), output(plain, "fieldMap"));

    CommandModule applied =
        commands
            .run(
                ApplyCommand.class,
                true,
                "series",
                up,
                "field",
                plain.getOutput("fieldMap"),
                "as",
                "first")
            .get();
    assertArrayEquals(output(plain, "firstCorrected"), output(applied, "corrected"), 0.01f);
  }

  @Test
  void aBadNumberIsAnError() {
    Throwable cause =
        assertThrows(
            ExecutionException.class,
            () ->
                commands
                    .run(CorrectCommand.class, true, "first", up, "second", down, "alpha", "abc")
                    .get());
    while (!(cause instanceof InputException)) {
      cause = cause.getCause();
    }
    assertTrue(cause.getMessage().contains("\"abc\""));
  }

  @Test
  void pluginsConfigAloneOwnsTheMenu() throws IOException {
    assertTrue(commands.getCommand(CorrectCommand.class).getMenuPath().isEmpty());
    for (String line : Files.readAllLines(Path.of("plugins.config"))) {
      String[] quoted = line.split("\"");
      assertEquals(quoted[1], MenuPlugIn.action(quoted[3]).label);
    }
  }

  @Test
  void theGroovyExampleRuns() throws IOException {
    // Fiji's script service would fill in the parameters that these lines declare.
    String script =
        Files.readString(Path.of("examples/correct_pair.groovy")).replaceAll("(?m)^#@.*", "");
    Binding variables =
        new Binding(new HashMap<>(Map.of("commands", commands, "first", up, "second", down)));
    new GroovyShell(variables).evaluate(script);
    assertArrayEquals(
        Stacks.pixels(Fixtures.correct(up, down, "").field),
        Stacks.pixels((ImagePlus) variables.getVariable("fieldMap")));
  }
}
