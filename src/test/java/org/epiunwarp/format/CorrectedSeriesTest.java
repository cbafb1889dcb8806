package org.epiunwarp.format;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.nio.file.Path;
import org.epiunwarp.format.text.Sidecars;
import org.epiunwarp.scan.Affine;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.Regridding;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.scan.Series;
import org.epiunwarp.scan.SeriesWriter;
import org.epiunwarp.scan.Sidecar;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CorrectedSeriesTest {
  private static final Geometry GRID = Geometry.of(new int[] {2, 2, 3}, Affine.scaling(2, 2, 2));

  @TempDir Path folder;

  private Scan raw() {
    Images.write(folder.resolve("raw.nii"), GRID, new float[GRID.voxels()]);
    return ScanFiles.open(folder.resolve("raw.nii"));
  }

  private Path write(CorrectedSeries files, String name) {
    try (SeriesWriter writer = files.create(folder.resolve(name), null)) {
      writer.write(new float[GRID.voxels()]);
    }
    return folder.resolve(name);
  }

  private static JsonObject json(String text) {
    return JsonParser.parseString(text).getAsJsonObject();
  }

  @ParameterizedTest
  @ValueSource(strings = {"out.nii.gz", "out.tif"})
  void headerAndSidecarEachSayThatItIsCorrected(String name) {
    assertFalse(CorrectedSeries.isMarked(raw()));
    Path out = write(new CorrectedSeries(raw()), name);
    assertTrue(CorrectedSeries.isMarked(Scan.of(Images.open(out))));
    assertTrue(CorrectedSeries.isMarked(raw().with(Sidecars.beside(out))));
  }

  @Test
  void theSidecarNamesTheAxesOfTheWrittenImage() {
    Geometry stored = Geometry.of(GRID.size(), new Affine(0, -2, 0, 2, 2, 0, 0, 0, 0, 0, -2, 4));
    Sidecar sidecar =
        Sidecar.of(
            "raw",
            json(
                "{PhaseEncodingDirection: j, SliceTiming: [0, 2, 1], B0FieldSource: a, EchoTime: 0.03}"));
    Path out =
        write(
            new CorrectedSeries(
                Scan.of(Series.of("raw", stored, new float[stored.voxels()]))
                    .with(sidecar)
                    .on(Regridding.between(stored, GRID))),
            "out.nii");
    assertEquals(
        json(
            "{PhaseEncodingDirection: 'i-', SliceTiming: [1, 2, 0], EchoTime: 0.03, EpiUnwarpCorrected: true}"),
        Sidecars.beside(out).toJson());
  }
}
