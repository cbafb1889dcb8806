package org.epiunwarp.benchmark;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.epiunwarp.format.text.JsonFiles;

/** The processes that the benchmark times. Each writes into an empty folder. */
final class Processes {
  private static final String JAVA =
      Path.of(System.getProperty("java.home"), "bin", "java").toString();

  /** Holds the results of the latest run. */
  final Path out;

  private final Path log;
  private final Path launcher;
  private final String jar;

  Processes(Path scratch, Path launcher, Path jar) {
    this.launcher = launcher;
    out = scratch.resolve("out");
    log = scratch.resolve("log");
    this.jar = jar.toString();
  }

  /** Of another checkout, which its launcher builds if need be. */
  static Processes of(Path scratch, Path checkout) throws Exception {
    Path launcher = checkout.toAbsolutePath().resolve("epi-unwarp");
    Sample.of(new ProcessBuilder(launcher.toString(), "--version"), scratch.resolve("log"));
    try (Stream<Path> built = Files.list(launcher.resolveSibling("target"))) {
      return new Processes(
          scratch,
          launcher,
          built
              .filter(file -> file.toString().endsWith("-all.jar"))
              .max(Comparator.comparingLong(file -> file.toFile().lastModified()))
              .orElseThrow());
    }
  }

  Sample correct(Input input, String... options) throws Exception {
    return correct(new ProcessBuilder(launcher.toString()), input, options);
  }

  /** With no flag and no class archive, as in Fiji. */
  Sample correctInPlainJava(Input input) throws Exception {
    return correct(new ProcessBuilder(JAVA, "-jar", jar), input);
  }

  private Sample correct(ProcessBuilder program, Input input, String... options) throws Exception {
    Sample sample =
        run(
            with(
                with(program, "correct", input.first(), input.second(), "--out", out),
                (Object[]) options));
    JsonObject report = JsonFiles.read(out.resolve("report.json"));
    double outside = sample.get(Sample.WALL);
    JsonObject stages =
        report.has("stage_seconds") ? report.getAsJsonObject("stage_seconds") : new JsonObject();
    for (var stage : stages.entrySet()) {
      sample.figures().put(stage.getKey(), stage.getValue().getAsDouble());
      outside -= stage.getValue().getAsDouble();
    }
    sample.figures().put("Start-up and exit", outside);
    sample.figures().put(Sample.SOLVE, report.get("solve_seconds").getAsDouble());
    return sample;
  }

  Sample correctBy(Input input, String option, Path source, String heap) throws Exception {
    ProcessBuilder program = new ProcessBuilder(launcher.toString());
    program.environment().put("JAVA_OPTS", heap);
    return run(with(program, "correct", input.first(), option, source, "--out", out));
  }

  Sample plan(Path export) throws Exception {
    return run(
        with(new ProcessBuilder(launcher.toString()), "folder", export, "--out", out, "--dry-run"));
  }

  Sample correctFloor(Input input) throws Exception {
    return run(with(floor(), "correct", input.first(), input.second(), out));
  }

  Sample apply(Path series, Path results, String heap, String... options) throws Exception {
    ProcessBuilder program = new ProcessBuilder(launcher.toString());
    program.environment().put("JAVA_OPTS", heap);
    with(program, "apply", series, "--field", results, "--as", "first");
    return run(with(with(program, "--out", out.resolve(series.getFileName())), (Object[]) options));
  }

  Sample applyFloor(Path series) throws Exception {
    return run(with(floor(), "apply", series, out.resolve(series.getFileName())));
  }

  /** The command line finds the files in its variables, so no name is ever read as shell code. */
  Sample peer(String commandLine, Input input) throws Exception {
    ProcessBuilder shell = new ProcessBuilder("sh", "-c", "exec " + commandLine);
    shell.environment().put("FIRST", input.first().toString());
    shell.environment().put("SECOND", input.second().toString());
    shell.environment().put("OUT", out.toString());
    return run(shell);
  }

  private static ProcessBuilder floor() {
    return new ProcessBuilder(
        JAVA,
        "-XX:+UseParallelGC",
        "-cp",
        System.getProperty("java.class.path"),
        Floor.class.getName());
  }

  private static ProcessBuilder with(ProcessBuilder program, Object... arguments) {
    List<String> command = new ArrayList<>(program.command());
    Arrays.stream(arguments).map(Object::toString).forEach(command::add);
    return program.command(command);
  }

  private Sample run(ProcessBuilder command) throws IOException, InterruptedException {
    delete(out);
    Files.createDirectory(out);
    return Sample.of(command, log);
  }

  static void delete(Path folder) throws IOException {
    if (Files.exists(folder)) {
      try (Stream<Path> files = Files.walk(folder)) {
        for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(file);
        }
      }
    }
  }
}
