package org.epiunwarp.job.apply;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunNamesTest {
  @ParameterizedTest
  @CsvSource({
    "sub-1_echo-3_bold, sub-1_echo-1_bold",
    "sub-1_echo-02_part-phase_bold, sub-1_echo-01_part-mag_bold",
    "sub-1_part-imag_dwi, sub-1_part-mag_dwi",
    "7_rest_e2_ph, 7_rest_e1",
    "7_rest_ph, 7_rest",
    "7_rest_e2, 7_rest",
    "7_rest_e3_ph, 7_rest"
  })
  void findsTheFirstEchosMagnitudeIfItIsThere(String stem, String leader, @TempDir Path folder)
      throws IOException {
    Path image = folder.resolve(stem + ".nii.gz");
    assertEquals(null, RunNames.leaderOf(image));
    Path first = Files.createFile(folder.resolve(leader + ".nii.gz"));
    assertEquals(first, RunNames.leaderOf(image));
    assertEquals(null, RunNames.leaderOf(first));
  }
}
