package org.epiunwarp.imagej;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** An ImageJ folder with the packaged jar in plugins/, and Java processes that see only that. */
public final class Installation {
  static final Path JAR = Path.of(System.getProperty("packaged.jar"));

  private static final Pattern NEEDED =
      Pattern.compile(
          "test-classes|ij-.*|ij1-patcher.*|javassist.*|classgraph.*|junit.*|opentest4j.*");

  final Path folder;

  /**
   * Also runs the command line on the test pair, into reference/, for others to be compared with.
   */
  public Installation(Path folder) throws Exception {
    this.folder = folder;
    Files.copy(JAR, Files.createDirectory(folder.resolve("plugins")).resolve(JAR.getFileName()));
    for (String name : List.of("up.nii.gz", "up.json", "down.nii.gz", "down.json")) {
      Files.copy(Path.of("test-data", name), folder.resolve(name));
    }
    assertEquals(0, commandLine("correct", "up.nii.gz", "down.nii.gz", "--out", "reference"));
  }

  int commandLine(String... arguments) throws Exception {
    ProcessBuilder builder = java("-jar", JAR.toString());
    builder.command().addAll(List.of(arguments));
    return builder.redirectOutput(ProcessBuilder.Redirect.DISCARD).start().waitFor();
  }

  /** Starts a class of the tests with ImageJ on the class path, but none of the product. */
  public ProcessBuilder imageJ(Class<?> main, String... answers) {
    String path =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
            .filter(entry -> NEEDED.matcher(new File(entry).getName()).matches())
            .collect(Collectors.joining(File.pathSeparator));
    ProcessBuilder builder = java("-cp", path, "-Duser.home=" + folder, "-Dplugins.dir=" + folder);
    builder.command().addAll(List.of(answers));
    builder.command().add(main.getName());
    return builder;
  }

  private ProcessBuilder java(String... arguments) {
    List<String> command = new ArrayList<>(List.of(arguments));
    command.add(0, Path.of(System.getProperty("java.home"), "bin", "java").toString());
    return new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true);
  }
}
