package org.epiunwarp.imagej.menu;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.epiunwarp.format.Images;
import org.epiunwarp.imagej.Figures;
import org.epiunwarp.imagej.Fixtures;
import org.epiunwarp.scan.Geometry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BatchActionTest {
  @TempDir Path folder;

  private void write(String name, int scan) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    Images.write(
        file,
        Geometry.unoriented(Fixtures.PHANTOM.size(), Fixtures.PHANTOM.voxelSize()),
        Fixtures.values(scan));
  }

  private String line(String more) {
    return "input=[" + folder + "] output=[" + folder + "/out] " + more;
  }

  @Test
  void goesOnPastABadPairAndListsEveryFile() throws IOException {
    write("=bad_up.nii", 0);
    Files.writeString(folder.resolve("=bad_down.nii"), "<html>");
    write("s 1/dir-AP_epi.nii.gz", 0);
    write("s 1/dir-PA_epi.nii.gz", 1);
    write("setup_up.tif", 0);
    write("setup_down.tif", 1);
    write("t1.nii", 0);
    Fixtures.run(new BatchAction(), line(""));
    assertEquals(
        List.of("2", "1", "1"),
        Stream.of("done", "failed", "no partner").map(Figures::get).toList());
    assertTrue(Files.exists(folder.resolve("out/s 1/dir-AP_epi/report.json")));
    assertTrue(Files.exists(folder.resolve("out/setup_up/combined.tif")));
    assertFalse(Files.exists(folder.resolve("out/=bad_up")));
    List<String> rows = Files.readAllLines(folder.resolve("out/batch.csv"));
    assertEquals(5, rows.size());
    assertTrue(rows.get(1).matches("'=bad_up.nii,'=bad_down.nii,failed,.*web page.*"), rows.get(1));
    assertTrue(rows.get(4).startsWith("t1.nii,,no partner"), rows.get(4));
    Fixtures.assertRefused("\"overwrite\"", () -> Fixtures.run(new BatchAction(), line("")));
  }

  @Test
  void pairsByTheUsersOwnWords() throws IOException {
    write("blip1.nii", 0);
    write("blip2.nii", 1);
    Fixtures.assertRefused("\"words\"", () -> Fixtures.run(new BatchAction(), line("")));
    Fixtures.run(new BatchAction(), line("words=p1/p2"));
    assertEquals("1", Figures.get("done"));
  }
}
