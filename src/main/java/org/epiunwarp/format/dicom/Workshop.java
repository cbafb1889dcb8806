package org.epiunwarp.format.dicom;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.epiunwarp.InputException;
import org.epiunwarp.format.text.Sidecars;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.scan.Sidecar;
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

  /** NIfTI's aux_file, to which dcm2niix copies the operator's comment. */
  private static final int COMMENT_OFFSET = 228;

  private static final int COMMENT_BYTES = 24;

  /** A disk that cannot take this much more has filled up. */
  private static final int SPARE_BYTES = 1 << 18;

  private static final long SECONDS_BETWEEN_SIGNS = 5;

  private static final int POLL_MILLISECONDS = 50;

  private final Path program = Dcm2niix.find();
  private final TemporaryFolder folder = new TemporaryFolder();
  private final Progress listener;
  private final long start = System.nanoTime();
  private long shownSeconds;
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
      throw failure(resolve(name), e);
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
      throw failure(link, e);
    }
  }

  void unlink(String name) {
    try {
      Files.deleteIfExists(resolve(name));
    } catch (IOException e) {
      throw failure(resolve(name), e);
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

    Path errors = resolve(output + ".err");
    newFolder(output);
    ProcessBuilder builder =
        new ProcessBuilder(command).directory(folder.path.toFile()).redirectError(errors.toFile());

    try {
      Process process = start(builder);
      // Through a pipe, it also ends soon after this process is killed.
      FutureTask<List<String>> said = new FutureTask<>(() -> lines(process.getInputStream()));
      new Thread(said, "dcm2niix's output").start();
      Map<Path, Sidecar> sidecars = new HashMap<>();
      int status = finish(process, () -> takeSidecars(resolve(output), sidecars, false));
      requireRoom();
      takeSidecars(resolve(output), sidecars, true);
      return checked(
          new Transcript(sidecars, status, said.get(), lines(Files.newInputStream(errors))));
    } catch (IOException | ExecutionException e) {
      throw failure(errors, new IOException(e.getMessage(), e));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("The conversion was cancelled.");
    }
  }

  /**
   * They name the patient, so each leaves the disk as soon as it is whole, which its image shows.
   */
  private static void takeSidecars(Path output, Map<Path, Sidecar> sidecars, boolean ended) {
    File[] files = output.toFile().listFiles((parent, name) -> name.endsWith(".json"));
    for (File file : files == null ? new File[0] : files) {
      Path image = output.resolve(file.getName().replaceFirst("json$", "nii"));
      Sidecar read =
          ended || image.toFile().length() > COMMENT_OFFSET + COMMENT_BYTES
              ? Scan.unlessBroken(() -> Sidecars.read(file.toPath()))
              : null;
      if (read != null) {
        sidecars.put(image, read);
        eraseComment(image);
      }
      if (read != null || ended) {
        file.delete();
      }
    }
  }

  private static void eraseComment(Path image) {
    if (Files.exists(image)) {
      try (RandomAccessFile header = new RandomAccessFile(image.toFile(), "rw")) {
        header.seek(COMMENT_OFFSET);
        header.write(new byte[COMMENT_BYTES]);
      } catch (IOException e) {
        throw Failures.writing(image, e);
      }
    }
  }

  /** dcm2niix does not always notice a full disk, and then leaves images cut short. */
  private void requireRoom() {
    Path probe = resolve("room");
    try {
      Files.delete(Files.write(probe, new byte[SPARE_BYTES]));
    } catch (IOException e) {
      checkCancelled();
      throw TemporaryFolder.full(e);
    }
  }

  private UncheckedIOException failure(Path file, IOException cause) {
    requireRoom();
    return Failures.writing(file, cause);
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
  private static List<String> lines(InputStream in) throws IOException {
    try (BufferedReader reader =
        new BufferedReader(new InputStreamReader(in, StandardCharsets.ISO_8859_1))) {
      return reader.lines().filter(line -> !line.startsWith("  ")).collect(Collectors.toList());
    }
  }

  private Transcript checked(Transcript transcript) {
    if (version == null) {
      version = transcript.version();
    }
    if (version == null && !transcript.crashed()) {
      throw InputException.of(
          DicomCause.NO_CONVERTER,
          program,
          "this program does not answer as dcm2niix does (%s). Install dcm2niix again.",
          transcript.firstError());
    }
    return transcript;
  }

  private int finish(Process process, Runnable meanwhile) throws IOException, InterruptedException {
    folder.beforeRemoval(() -> end(process));
    try {
      process.getOutputStream().close();
      while (!process.waitFor(POLL_MILLISECONDS, TimeUnit.MILLISECONDS)) {
        checkCancelled();
        meanwhile.run();
        showLife();
      }
      return process.exitValue();
    } finally {
      // Ending one that has ended would close its output, unread.
      if (process.isAlive()) {
        end(process);
      }
    }
  }

  private void showLife() {
    long seconds = TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - start);
    if (seconds >= shownSeconds + SECONDS_BETWEEN_SIGNS) {
      shownSeconds = seconds;
      listener.progress(0, "Converting" + Progress.WAITING + seconds + " s");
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
