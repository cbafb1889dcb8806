package org.epiunwarp.format.dicom;

import static org.epiunwarp.Refusals.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.epiunwarp.InputException;
import org.epiunwarp.job.PairFiles;
import org.epiunwarp.progress.Progress;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Finding and running the program, with scripts in its place. */
@DisabledOnOs(OS.WINDOWS)
class Dcm2niixTest {
  @TempDir Path folder;

  @AfterEach
  void forgetTheChoice() {
    System.clearProperty(Dcm2niix.PROPERTY);
  }

  private Path script(String place, String body) throws IOException {
    Path file = Files.createDirectories(folder.resolve(place)).resolve("dcm2niix");
    assertTrue(Files.writeString(file, "#!/bin/sh\n" + body).toFile().setExecutable(true));
    return file;
  }

  private Path scanReadBy(String body) throws IOException {
    System.setProperty(Dcm2niix.PROPERTY, script("bin", body).toString());
    Path scan = folder.resolve("scan");
    new DicomSeries(PairFiles.PHANTOM, 3, "se").write(scan, PairFiles.SCANS.first);
    return scan;
  }

  @Test
  void eachPlaceComesBeforeTheNext() throws IOException {
    Map<String, String> environment = new HashMap<>(Map.of("HOME", folder.toString()));
    assertEquals(script("MRIcroGL/Resources", ""), Dcm2niix.find(null, environment::get, "Linux"));
    environment.put("FSLDIR", folder + "/f s l");
    assertEquals(script("f s l/bin", ""), Dcm2niix.find(null, environment::get, "Linux"));
    environment.put("PATH", "/absent::" + folder + "/path");
    assertEquals(script("path", ""), Dcm2niix.find("/moved/since", environment::get, "Linux"));
    environment.put("DCM2NIIX", folder + "/named");
    assertEquals(script("named", ""), Dcm2niix.find(null, environment::get, "Linux"));
    Path chosen = script("chosen", "");
    assertEquals(chosen, Dcm2niix.find(chosen.toString(), environment::get, "Linux"));
    environment.put("DCM2NIIX", "/absent");
    assertRefused(() -> Dcm2niix.find(null, environment::get, "Linux"), "DCM2NIIX", "/absent");
  }

  @Test
  void withoutItEachSystemIsToldItsOwnWay() {
    Map<String, String> ways = Map.of("Linux", "apt", "Mac OS X", "brew", "Windows 11", "win.zip");
    ways.forEach(
        (system, way) -> {
          try {
            assumeTrue(false, "It is in " + Dcm2niix.find(null, name -> null, system));
          } catch (InputException absent) {
            assertTrue(String.valueOf(absent.getMessage()).contains(way), absent.getMessage());
          }
        });
  }

  @Test
  void cancellingEndsItAndRemovesItsFolder() throws IOException {
    Path trace = folder.resolve("trace");
    Path scan =
        scanReadBy(
            "(echo $$; pwd) > '%1$s.new'; mv '%1$s.new' '%1$s'; exec sleep 600".formatted(trace));
    Progress cancelsOnceStarted =
        new Progress() {
          @Override
          public void progress(double fraction, String stage) {}

          @Override
          public boolean isCancelled() {
            return Files.exists(trace);
          }
        };
    assertThrows(CancellationException.class, () -> Conversion.ofScan(scan, cancelsOnceStarted));
    List<String> lines = Files.readAllLines(trace);
    assertFalse(ProcessHandle.of(Long.parseLong(lines.get(0))).isPresent());
    assertFalse(Files.exists(Path.of(lines.get(1))));
  }

  @Test
  void aCrashOrAnotherProgramGetsOneMessage() throws IOException {
    Path scan = scanReadBy("echo hello");
    assertRefused(() -> Conversion.ofScan(scan, (fraction, stage) -> {}), "does not answer as");
    scanReadBy("kill -9 $$");
    String message =
        assertThrows(UncheckedIOException.class, () -> Conversion.ofScan(scan, Progress.NONE))
            .getMessage();
    assertTrue(message.contains("dcm2niix crashed"), message);
  }
}
