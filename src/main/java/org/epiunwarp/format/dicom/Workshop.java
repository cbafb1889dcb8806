package org.epiunwarp.format.dicom;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.epiunwarp.InputException;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.storage.Failures;
import org.epiunwarp.storage.TemporaryFolder;
import org.jspecify.annotations.Nullable;

/**
 * Runs dcm2niix in a temporary folder. It sees the user's files under short plain names there,
 * since it cannot open long paths or, on Windows, foreign letters, and so that what it prints names
 * no patient.
 */
final class Workshop implements AutoCloseable {
  /** The user's defaults ignored; a full sidecar; no compression; no folders within. */
  private static final String OPTIONS = "-g i -b y -ba n -z n -d 0";

  /** A crash gives a status from here up, or on Windows a negative one. */
  private static final int CRASHED = 128;

  private static final int POLL_MILLISECONDS = 50;

  private final Path program = Dcm2niix.find();
  private final TemporaryFolder folder = new TemporaryFolder();
  private final Progress listener;
  private int runs;

  /** That of dcm2niix, once it has run. */
  @Nullable String version;

  Workshop(Progress listener) {
    this.listener = listener;
  }

  /** Makes no parent, which Ctrl-C may just have removed. */
  Path newFolder(String name) {
    try {
      return Files.createDirectory(resolve(name));
    } catch (IOException e) {
      throw Failures.writing(resolve(name), e);
    }
  }

  private Path resolve(String name) {
    return folder.path.resolve(name);
  }

  /** Shows a file to dcm2niix under a name. Windows lets few users make symbolic links. */
  void link(Path file, String name) {
    checkCancelled();
    Path link = resolve(name);
    try {

      try {
        Files.createSymbolicLink(link, file.toAbsolutePath());
      } catch (IOException | UnsupportedOperationException noLinks) {
        Files.copy(file, link);
        // Windows does not delete the copy of a read-only file.
        link.toFile().setWritable(true);
      }
    } catch (IOException e) {
      throw Failures.writing(link, e);
    }
  }

  void unlink(String name) {
    try {
      Files.deleteIfExists(resolve(name));
    } catch (IOException e) {
      throw Failures.writing(resolve(name), e);
    }
  }

  /** Runs it with these further arguments, and with a new folder for what it writes. */
  Transcript run(String... arguments) {
    String output = "run" + runs++;
    List<String> command = new ArrayList<>();
    command.add(program.toString());
    command.addAll(Arrays.asList(OPTIONS.split(" ")));
    command.addAll(Arrays.asList("-o", output));
    command.addAll(Arrays.asList(arguments));
    Path said = resolve(output + ".out");
    Path errors = resolve(output + ".err");
    newFolder(output);
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.path.toFile())
            .redirectOutput(said.toFile())
            .redirectError(errors.toFile());
    try {
      int status = finish(start(builder));
      return checked(new Transcript(resolve(output), status, lines(said), lines(errors)));
    } catch (IOException e) {
      throw Failures.writing(said, e);
    }
  }

  private Process start(ProcessBuilder builder) {
    try {
      return builder.start();
    } catch (IOException e) {
      throw InputException.of(
              DicomCause.NO_CONVERTER,
              program,
              "it cannot be run (%s). Install a dcm2niix that was built for this computer.",
              String.valueOf(e.getMessage()))
          .causedBy(e);
    }
  }

  /** Without the deeply indented ones, of which a verbose run prints one for each slice. */
  private static List<String> lines(Path file) throws IOException {
    try (Stream<String> lines = Files.lines(file, StandardCharsets.ISO_8859_1)) {
      return lines.filter(line -> !line.startsWith("  ")).collect(Collectors.toList());
    }
  }

  private Transcript checked(Transcript transcript) {
    if (version == null) {
      version = transcript.version();
    }
    if (version == null && transcript.status >= 0 && transcript.status < CRASHED) {
      throw InputException.of(
          DicomCause.NO_CONVERTER,
          program,
          "this program does not answer as dcm2niix does (%s). Install dcm2niix again.",
          transcript.firstError());
    }
    return transcript;
  }

  private int finish(Process process) throws IOException {
    folder.beforeRemoval(() -> end(process));
    try {
      process.getOutputStream().close();
      while (!process.waitFor(POLL_MILLISECONDS, TimeUnit.MILLISECONDS)) {
        checkCancelled();
      }
      return process.exitValue();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("The conversion was cancelled.");
    } finally {
      end(process);
    }
  }

  private static void end(Process process) {
    boolean interrupted = Thread.interrupted();
    try {
      process.destroyForcibly().waitFor();
    } catch (InterruptedException e) {
      interrupted = true;
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private void checkCancelled() {
    if (listener.isCancelled() || Thread.currentThread().isInterrupted()) {
      throw new CancellationException("The conversion was cancelled.");
    }
  }

  @Override
  public void close() {
    folder.close();
  }
}
