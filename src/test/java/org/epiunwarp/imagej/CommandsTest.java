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
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import org.epiunwarp.InputException;
import org.epiunwarp.format.Images;
import org.epiunwarp.imagej.menu.MenuPlugIn;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.scijava.Context;
import org.scijava.command.CommandModule;
import org.scijava.command.CommandService;
import org.scijava.console.ConsoleService;
import org.scijava.startup.StartupService;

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
        Stacks.pixels(Fixtures.correct(up, down, "solver=gn alpha=20 motion=off").field()),
        output(paper, "fieldMap"));
    assertEquals(6, paper.getOutputs().values().stream().filter(Objects::nonNull).count());
    CommandModule plain =
        commands.run(CorrectCommand.class, true, "first", up, "second", down).get();
    assertArrayEquals(
        Stacks.pixels(Fixtures.correct(up, down, "").field()), output(plain, "fieldMap"));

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
  void takesImagesWithoutNamesOrLabelledAxes() throws Exception {
    float[] field = Stacks.pixels(Fixtures.correct(up, down, "").field());
    for (ImagePlus image : List.of(up, down)) {
      image.setTitle("");
      image.setDimensions(Fixtures.SLICES, 1, 1);
    }
    CommandModule done =
        commands.run(CorrectCommand.class, false, "first", up, "second", down).get();

    assertArrayEquals(field, output(done, "fieldMap"));
    assertEquals("untitled field map", ((ImagePlus) done.getOutput("fieldMap")).getTitle());
  }

  @Test
  void filesAreGivenAsTheRunOptionGivesThem(@TempDir Path folder) throws Exception {
    run(
        CorrectFilesCommand.class,
        "first='%s',second='%s',output='%s/out',options='itk_warps'",
        Fixtures.UP,
        Fixtures.DOWN,
        folder);
    run(
        ApplyFilesCommand.class,
        "series='%s',field='%s/out',output='%2$s/again.nii'",
        Fixtures.DOWN,
        folder);
    run(BatchCommand.class, "input='%s',output='%s/batch'", Fixtures.UP.getParent(), folder);

    assertTrue(Files.exists(folder.resolve("out/first_warp_itk.nii.gz")));
    float[] second = Images.open(folder.resolve("out/second_corrected.nii.gz")).firstVolume();
    assertArrayEquals(second, Images.open(folder.resolve("again.nii")).firstVolume(), 0.05f);
    assertArrayEquals(
        second, Images.open(folder.resolve("batch/up/second_corrected.nii.gz")).firstVolume());
  }

  @Test
  void wholeFoldersAndTheStudyHaveCommandsToo(@TempDir Path folder) throws Exception {
    Path fmap = Files.createDirectories(folder.resolve("raw/sub-1/fmap"));
    Files.writeString(
        folder.resolve("raw/dataset_description.json"),
        "{\"Name\": \"a\", \"BIDSVersion\": \"1.9.0\"}");
    for (String name : List.of("up.nii.gz", "up.json", "down.nii.gz", "down.json")) {
      Files.copy(
          Fixtures.UP.resolveSibling(name),
          fmap.resolve("sub-1_dir-" + name.replaceFirst("\\.", "_epi.")));
    }
    run(BidsCommand.class, "input='%s/raw',output='%1$s/bids'", folder);
    run(FolderCommand.class, "input='%s',output='%s/folder'", fmap, folder);
    run(
        StudyCommand.class,
        "first='%s',second='%s',output='%s/study',options='iterations=1 levels=1'",
        Fixtures.UP,
        Fixtures.DOWN,
        folder);

    for (String name : List.of("bids/sub-1/fmap", "folder/index.html", "study/spectra.csv")) {
      assertTrue(Files.exists(folder.resolve(name)), name);
    }
  }

  private static void run(Class<?> command, String inputs, Object... values) {
    context
        .service(ConsoleService.class)
        .processArgs("--run", command.getName(), inputs.formatted(values));
    context.service(StartupService.class).executeOperations();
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
      assertEquals(quoted[1], quoted.length > 3 ? MenuPlugIn.action(quoted[3]).label : "-");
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
        Stacks.pixels(Fixtures.correct(up, down, "").field()),
        Stacks.pixels((ImagePlus) variables.getVariable("fieldMap")));
  }
}
