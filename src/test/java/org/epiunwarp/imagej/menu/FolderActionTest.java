package org.epiunwarp.imagej.menu;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.epiunwarp.format.dicom.DicomSeries;
import org.epiunwarp.imagej.Figures;
import org.epiunwarp.imagej.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FolderActionTest {
  @TempDir Path folder;

  private void run(String more) {
    Fixtures.run(
        new FolderAction(), "input=[" + folder + "/export] output=[" + folder + "/out] " + more);
  }

  @Test
  void plansAndThenCorrectsAnExport() throws IOException {
    DicomSeries.assumeConverter();
    new DicomSeries(Fixtures.PHANTOM, 3, "se_PA")
        .direction("j")
        .write(folder.resolve("export/a"), Fixtures.values(0));
    new DicomSeries(Fixtures.PHANTOM, 4, "se_AP")
        .direction("j-")
        .write(folder.resolve("export/b"), Fixtures.values(1));

    run("dry_run");
    assertEquals("2", Figures.get("planned"));
    assertFalse(Files.exists(folder.resolve("out")));

    run("");
    assertEquals(List.of("2", "0"), List.of(Figures.get("corrected"), Figures.get("failed")));
    assertTrue(Files.exists(folder.resolve("out/3_se_PA_corrected.nii.gz")));
  }

  @Test
  void aFolderWithNothingToPairNamesTheMacrosKey() throws IOException {
    Files.copy(Fixtures.UP, Files.createDirectory(folder.resolve("export")).resolve("up.nii.gz"));
    Fixtures.assertRefused("\"dry_run\" lists", () -> run(""));
  }
}
