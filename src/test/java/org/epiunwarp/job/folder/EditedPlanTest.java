package org.epiunwarp.job.folder;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.epiunwarp.cli.Invocation;
import org.epiunwarp.format.Images;
import org.epiunwarp.job.PairFiles;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EditedPlanTest {
  private Export export;
  private Path table;

  @BeforeEach
  void writeScansWithoutPolarity(@TempDir Path folder) throws IOException {
    export = new Export(folder);
    table = folder.resolve("plan.csv");
    export.scan("=a", "j?");
    export.scan("b é", "j-?");
    export.scan("c", "j?");
  }

  private Invocation follow(String text, String... flags) throws IOException {
    Files.writeString(table, text);
    return export.run(
        Stream.concat(Stream.of("--plan", table.toString()), Stream.of(flags))
            .toArray(String[]::new));
  }

  @Test
  void theSavedTableTakesTheDirectionsThatNoHeaderGives() throws IOException {
    export.run().ends(2, "--save-plan");
    export.run("--save-plan", table.toString()).ends(0, "Nothing was corrected");
    assertFalse(Files.exists(export.out));
    export.run("--save-plan", table.toString()).ends(2, "--overwrite");
    String saved = Files.readString(table);
    assertTrue(saved.contains("\n'=a.nii,j?,0.05,,no field,"), saved);
    follow(saved.replace("a.nii,j?", "a.nii,j+").replace("é.nii,j?", "é.nii,j-"))
        .ends(0, "3 series corrected with 1 field");
    for (String name : List.of("=a", "b é", "c")) {
      assertTrue(export.error(name) < 0.6, name);
    }
  }

  @Test
  void anUneditedTableChangesNothing() throws IOException {
    export.scan("se_AP", "j-");
    export.scan("se_PA", "j");
    export.run().ends(0);
    export.run("--save-plan", table.toString()).ends(0);
    assertEquals(
        export.run("--dry-run").out(), export.run("--dry-run", "--plan", table.toString()).out());
    export.run("--plan", table.toString()).ends(0, "up to date");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "series,direction,readout,field\n=a.nii,j,0.025,mine\nb é.nii,j-,0.025,mine\nc.nii,,,none",
        "\ufeffsep=;\r\nMy plan;;\r\n\r\nField;Readout (s);Series;Direction;note\r\nmine;0,025;\"'=a.nii\";forward;x\r\nMINE;2,50E-02;B É.nii ;reversed\r\n;;;;\r\n",
        "series\tdirection\treadout\tfield\n\"=a.nii\"\ty+\t25 ms\tmine\n# c is left out\nb é.nii\ty\u2212\t.025\tmine\n"
      })
  void aSpreadsheetsSpellingsMeanTheSame(String text) throws IOException {
    follow(text).ends(0, "2 series corrected with 1 field, 1 left alone");
    float[] hertz = Images.open(export.out.resolve("fields/mine/fieldmap.nii.gz")).firstVolume();
    float[] voxels =
        Images.open(export.out.resolve("fields/mine/displacement.nii.gz")).firstVolume();
    assertArrayEquals(PairFiles.times(1 / 0.025, voxels), hertz, 0.01f);
  }

  @Test
  void aSeriesGoesToTheFieldThatItsRowNames() throws IOException {
    export.scan("d", "j-?");
    export.scan("e", "j");
    for (String field : List.of("one", "two")) {
      String said =
          follow(
                  "series,direction,readout,field\n=a.nii,j,,one\nb é.nii,j-,,one\nc.nii,j,,two\nd.nii,j-,,two\ne.nii,,,"
                      + field,
                  "--dry-run")
              .ends(0)
              .out();
      assertEquals(
          field.equals("one"), said.indexOf("corrects e.nii") < said.indexOf("Field two"), said);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "z.nii,j,,|no series \"z.nii\"",
        "c.nii,up,,|row for c.nii: \"up\" is not a phase-encoding direction",
        "c.nii,j,50,|50 s is not possible",
        "c.nii,j,0,05,f|more cells than the header",
        "c.nii,j,,alone|no two have opposite directions",
        "c.nii,j,,../x|takes only letters",
        ",j,,|names no series"
      })
  void aBadRowIsNamedAndNothingIsWritten(String row, String message) throws IOException {
    follow("series,direction,readout,field\n" + row).ends(2, message);
    assertFalse(Files.exists(export.out));
  }
}
