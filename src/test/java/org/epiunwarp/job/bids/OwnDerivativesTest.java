package org.epiunwarp.job.bids;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.epiunwarp.cli.Invocation;
import org.epiunwarp.format.Images;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OwnDerivativesTest {
  @TempDir Path folder;
  private Study study;

  private Invocation runSecond(String... flags) {
    return study.run(
        Stream.concat(Stream.of("participant", "--participant-label", "02"), Stream.of(flags))
            .toArray(String[]::new));
  }

  @Test
  void anotherProgramsOrDatasetsFilesAreNotReplaced() throws IOException {
    study = Study.whole(folder);
    Path image =
        Files.createDirectories(study.out.resolve("sub-02/func"))
            .resolve("sub-02_task-rest_desc-preproc_bold.nii.gz");
    Path confounds =
        Files.writeString(
            image.resolveSibling("sub-02_task-rest_desc-confounds_timeseries.tsv"), "theirs");
    Files.writeString(image, "theirs");
    runSecond().ends(2, "not made from these scans", "--overwrite");
    assertEquals("theirs", Files.readString(image));
    Files.delete(image);
    runSecond().ends(0);
    runSecond("--realign").ends(2, "confounds_timeseries.tsv");
    assertEquals("theirs", Files.readString(confounds));
    Files.writeString(study.out.resolve("group.tsv"), "theirs");
    study.run("group").ends(2, "group.tsv");

    Study other = Study.whole(folder.resolve("other"));
    for (String name :
        List.of("fmap/sub-02_dir-PA_epi", "fmap/sub-02_dir-AP_epi", "func/sub-02_task-rest_bold")) {
      other.image("sub-02/" + name, !name.contains("AP"), 4);
    }
    Map<String, String> before = Study.contents(study.out);
    other
        .runInto(study.out, "participant", "--participant-label", "02")
        .ends(2, "not made from these scans");
    assertEquals(before, Study.contents(study.out));
    other.runInto(study.out, "participant", "--participant-label", "02", "--overwrite").ends(0);
    assertEquals(4, Images.open(image).volumes());
  }
}
