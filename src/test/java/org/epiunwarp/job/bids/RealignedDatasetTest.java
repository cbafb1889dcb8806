package org.epiunwarp.job.bids;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.epiunwarp.cli.Invocation;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.format.Images;
import org.epiunwarp.format.text.Gradients;
import org.epiunwarp.job.bids.raw.Dataset;
import org.epiunwarp.job.plan.PlannedField;
import org.epiunwarp.job.series.Realigning;
import org.epiunwarp.job.series.SeriesCorrection;
import org.epiunwarp.job.source.FieldSource;
import org.epiunwarp.job.source.Findings;
import org.epiunwarp.phantom.Phantom;
import org.epiunwarp.phantom.PhantomSeries;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.scan.Affine;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.Overrides;
import org.epiunwarp.scan.SeriesWriter;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RealignedDatasetTest {
  private static final double READOUT = 0.02;
  private static final Phantom HEAD =
      Phantom.of(36, 44, 30).withVoxelSize(4, 4, 4).withSnr(60).withReadouts(READOUT, READOUT);
  private static final Geometry GRID = Geometry.of(HEAD.size(), Affine.scaling(-4, 4, 4));
  private static final String FUNC = "sub-1/func/sub-1_task-x";

  private Study study;

  @BeforeEach
  void start(@TempDir Path folder) throws IOException {
    study = new Study(folder);
    for (String suffix : List.of("epi", "bold", "dwi")) {
      study.json(suffix, "TotalReadoutTime=" + READOUT, "PhaseEncodingDirection=j");
      study.json("dir-b_" + suffix, "PhaseEncodingDirection=j-");
    }
  }

  private void write(String stem, float[]... volumes) throws IOException {
    Path file = study.raw.resolve(stem + ".nii");
    Files.createDirectories(file.getParent());
    try (SeriesWriter writer = Images.create(file, GRID, volumes.length, 2)) {
      Arrays.stream(volumes).forEach(writer::write);
    }
  }

  private String read(String name) throws IOException {
    return Files.readString(study.out.resolve(name));
  }

  @Test
  void aRunsEchoesAndPhaseShareOneMotionAndOneConfoundsFile() throws IOException {
    PhantomSeries bold = HEAD.fmri(6);
    write("sub-1/fmap/sub-1_dir-a_epi", HEAD.scan().first);
    write("sub-1/fmap/sub-1_dir-b_epi", HEAD.scan().second);
    study.json("sub-1/sub-1_epi", "B0FieldIdentifier=id");
    study.json("sub-1/sub-1_bold", "B0FieldSource=id");
    write(FUNC + "_echo-1_part-mag_bold", bold.volumes());
    PhantomSeries other = HEAD.fmri(6).withMotion(2);
    // Fitted alone, these two would show another motion.
    write(FUNC + "_echo-2_part-mag_bold", other.volumes());
    write(FUNC + "_echo-1_part-phase_bold", other.volumes());
    study.run("participant", "--realign").ends(0, "3 runs corrected");
    String confounds = read(FUNC + "_desc-confounds_timeseries.tsv");
    for (String part : List.of("1_part-mag", "2_part-mag", "1_part-phase")) {
      assertEquals(confounds, read(FUNC + "_echo-" + part + "_desc-preproc_bold_motion.tsv"));
    }
    List<String> rows = confounds.lines().toList();
    assertEquals(7, rows.size());
    for (int volume = 0; volume < 6; volume++) {
      double up = bold.pose(volume).shift.clone()[2] - bold.pose(0).shift.clone()[2];
      assertEquals(up, Double.parseDouble(rows.get(volume + 1).split("\t", -1)[2]), 0.3);
    }
    study.run("participant", "--realign").ends(0, "up to date");
    Invocation plain =
        study.run("participant", "-v").ends(0, "field sub-1: up to date", "--realign does");
    assertEquals(3, plain.err().lines().filter(line -> line.endsWith(": done")).count());
    assertEquals(9, study.out.resolve("sub-1/func").toFile().list().length, "no motion is left");
  }

  @Test
  void bothDirectionsOfADiffusionScanAreFittedTogether() throws IOException {
    PhantomSeries up = HEAD.diffusion(12, 1000).withLostSlices(2);
    write("sub-1/dwi/sub-1_dir-a_dwi", up.volumes());
    write("sub-1/dwi/sub-1_dir-b_dwi", HEAD.diffusion(12, 1000).reversed().volumes());
    Gradients.writeValues(study.raw.resolve("dwi.bval"), up.bValues());
    Gradients.writeDirections(study.raw.resolve("dwi.bvec"), up.directions(), GRID);
    PlannedField field = new Dataset(study.raw).plan("sub-1", Realigning.OFF).fields.get(0);
    study.run("participant", "--realign", "--keep-slices").ends(0, "2 runs corrected");
    String stem = "sub-1/dwi/sub-1_dir-b_desc-preproc_dwi";
    assertTrue(read(stem + ".json").contains("LostSlices\""));
    assertTrue(Files.exists(study.out.resolve(stem + "_motion.html")));
    assertNotEquals(Files.readString(study.raw.resolve("dwi.bvec")), read(stem + ".bvec"));

    Findings known =
        FieldSource.at(study.out.resolve("pairs/sub-1/" + field.name)).find(Progress.NONE);
    SeriesCorrection[] both = new SeriesCorrection[2];
    for (int side = 0; side < 2; side++) {
      both[side] =
          SeriesCorrection.of(known, field.scans.get(side).scan.with(Overrides.NONE.role(side)));
    }
    Realigning.KEEPING_SLICES.fit((fraction, stage) -> {}, both);
    both[1].motion().orElseThrow().write(study.out.resolve("together.tsv"));
    assertEquals(read("together.tsv"), read(stem + "_motion.tsv"));
  }

  /** The head moves between the parts, and the second has no b = 0 volume. */
  @Test
  void thePartsOfASchemeShareAFieldAndEndInOnePosition() throws IOException {
    RigidMotion moved = RigidMotion.ofDegrees(new double[] {0, 0, 2}, new double[] {4, 0, 0});
    PhantomSeries still = HEAD.diffusion(10, 1000).withMotion(0);
    PhantomSeries later = HEAD.diffusion(10, 1000).withMotion(0).withStart(moved);
    write("sub-1/fmap/sub-1_dir-b_epi", HEAD.scan().second);
    study.json(
        "sub-1/fmap/sub-1_dir-b_epi",
        "IntendedFor=dwi/sub-1_run-1_dwi.nii,dwi/sub-1_run-2_dwi.nii");
    study.json("sub-1/sub-1_dwi", "MultipartID=all");
    for (int from = 0; from < 2; from++) {
      String stem = "sub-1/dwi/sub-1_run-" + (from + 1) + "_dwi";
      write(stem, Arrays.copyOfRange((from == 0 ? still : later).volumes(), from, 11));
      Gradients.writeValues(
          study.raw.resolve(stem + ".bval"), Arrays.copyOfRange(still.bValues(), from, 11));
      Gradients.writeDirections(
          study.raw.resolve(stem + ".bvec"),
          Arrays.copyOfRange(still.directions(), from, 11),
          GRID);
    }
    study.run("participant", "--realign").ends(0, "1 field, 2 runs corrected");
    JsonObject move =
        JsonParser.parseString(read("sub-1/dwi/sub-1_run-2_desc-preproc_dwi.json"))
            .getAsJsonObject()
            .getAsJsonObject("EpiUnwarpMoveFromField");
    assertEquals(4, move.get("Millimetres").getAsDouble(), 0.4);
    assertEquals(2, move.get("Degrees").getAsDouble(), 0.5);
  }

  @Test
  void aRunWithoutAFieldIsOnlyRealignedAndOnlyIfThatIsAskedFor() throws IOException {
    write(FUNC + "_bold", HEAD.fmri(4).volumes());
    study.run("participant").ends(2, "no subject has two scans");
    study.run("participant", "--realign", "--dry-run").ends(0, "Only realigned");
    study
        .run("participant", "--realign")
        .ends(0, "0 runs corrected, 1 only realigned", "keeps its distortion");
    String sidecar = read(FUNC + "_desc-preproc_bold.json");
    assertTrue(sidecar.contains("not corrected for distortion"), sidecar);
    assertFalse(sidecar.contains("EpiUnwarpCorrected"), sidecar);
    assertEquals(5, read(FUNC + "_desc-confounds_timeseries.tsv").lines().count());
    study.run("participant", "--realign").ends(0, "up to date");
  }

  @Test
  void aRunsPageAndSidecarCarryTheWarningsOfItsFieldAndItsPlan() throws IOException {
    write("sub-1/fmap/sub-1_dir-a_epi", HEAD.scan().first);
    write("sub-1/fmap/sub-1_dir-b_epi", HEAD.scan().second);
    write(FUNC + "_bold", HEAD.fmri(2).volumes());
    study.json("sub-1/sub-1_epi", "B0FieldIdentifier=id", "ShimSetting=1,2,3", "EchoTime=0.05");
    study.json("sub-1/fmap/sub-1_dir-b_epi", "EchoTime=0.1");
    study.json("sub-1/sub-1_bold", "B0FieldSource=id", "ShimSetting=900,-800,700");
    study.run("participant").ends(0);
    for (String ending : List.of("_report.html", ".json")) {
      String text = read(FUNC + "_desc-preproc_bold" + ending);
      assertTrue(text.contains("another shim") && text.contains("echo times"), ending);
    }
  }

  @Test
  void slurmsTasksRealignToo() throws IOException {
    write("sub-1/dwi/sub-1_dir-a_dwi", HEAD.scan().first);
    write("sub-1/dwi/sub-1_dir-b_dwi", HEAD.scan().second);
    study.run("participant", "--slurm", "--realign", "--keep-slices").ends(0);
    assertTrue(read("slurm/participant.sbatch").contains(" bids --realign --keep-slices "));
    study.run("participant", "--slurm", "--keep-slices").ends(2, "add --realign");
  }

  @Test
  void anotherOutputTypeRedoesTheRunsAndReachesSlurm() throws IOException {
    write("sub-1/dwi/sub-1_dir-a_dwi", HEAD.scan().first);
    write("sub-1/dwi/sub-1_dir-b_dwi", HEAD.scan().second);
    Path result = study.out.resolve("sub-1/dwi/sub-1_dir-a_desc-preproc_dwi.nii.gz");
    study.run("participant").ends(0);
    long ofFloats = Files.size(result);
    study.run("participant", "--output-type", "int16").ends(0);
    assertTrue(Files.size(result) < 0.51 * ofFloats);
    study.run("participant", "--slurm", "--output-type", "int16").ends(0);
    assertTrue(read("slurm/participant.sbatch").contains("--output-type=int16"));
  }
}
