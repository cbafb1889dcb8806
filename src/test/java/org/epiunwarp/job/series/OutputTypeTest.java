package org.epiunwarp.job.series;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.epiunwarp.cli.Invocation;
import org.epiunwarp.format.Images;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.scan.Series;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OutputTypeTest {
  private static final int DATATYPE = 70;
  private static final int SLOPE = 112;
  private static final short INT16 = 4;

  private static Bench bench;

  @BeforeAll
  static void correctThePair(@TempDir Path folder) {
    bench = new Bench(folder);
  }

  private static ByteBuffer header(Path file) throws IOException {
    try (InputStream raw = Files.newInputStream(file)) {
      InputStream in = file.toString().endsWith(".gz") ? new GZIPInputStream(raw) : raw;
      return ByteBuffer.wrap(in.readNBytes(348)).order(ByteOrder.LITTLE_ENDIAN);
    }
  }

  /** Holds each volume to the float result within some steps, and gives the step. */
  private static float step(double steps, float[]... volumes) throws IOException {
    Path series = bench.write("run_bold", "", volumes);
    bench.apply(series).ends(0);
    List<float[]> exact = IntStream.range(0, volumes.length).mapToObj(bench::result).toList();
    assertFalse(bench.apply(series, "--output-type", "int16").ends(0).out().contains("int16"));
    assertEquals(INT16, header(bench.out).getShort(DATATYPE));
    float step = header(bench.out).getFloat(SLOPE);
    for (int v = 0; v < volumes.length; v++) {
      assertArrayEquals(exact.get(v), bench.result(v), (float) steps * step);
    }
    return step;
  }

  private static float[] whole(double scale) {
    double top =
        IntStream.range(0, Bench.PAIR.first.length)
            .mapToDouble(i -> Bench.PAIR.first[i])
            .max()
            .orElseThrow();
    return Bench.toned(Bench.PAIR.first, value -> Math.rint(scale * value / top));
  }

  @Test
  void wholeNumbersKeepTheirStepUnlessTheNoiseIsNearIt() throws IOException {
    assertEquals(1, step(0.5, whole(4000), whole(4100)));
    assertTrue(step(0.5, whole(200)) <= 0.25);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-9, 1, 3e7})
  void fractionsUseTheRangeOnAnyScale(double scale) throws IOException {
    float[] volume = Bench.toned(Bench.PAIR.first, value -> scale * value);
    float step = step(0.5, volume);
    float[] result = bench.result(0);
    assertTrue(IntStream.range(0, result.length).anyMatch(i -> result[i] > 10_000 * step));
  }

  @Test
  void aLaterVolumeThatOutgrowsTheSlopeIsNotClipped() throws IOException {
    assertTrue(step(1, whole(9000), whole(9000), whole(50_000), whole(9000), whole(140_000)) >= 4);
    try (Stream<Path> files = Files.list(bench.folder)) {
      assertTrue(files.noneMatch(file -> file.toString().contains("earlier")));
    }
  }

  @Test
  void aWildVoxelThatCostsTheRestTheirPrecisionIsWarnedOf() {
    float[] spiked = whole(1000);
    spiked[spiked.length / 2 + Bench.AREA / 2 + 20] = 1e8f;
    bench
        .apply(bench.write("spiked_bold", "", whole(1000), spiked), "--output-type", "int16")
        .ends(0, "Warning", "--output-type to float32");
    assertTrue(bench.sidecar().get("EpiUnwarpWarnings").toString().contains("int16"));
  }

  @Test
  void aPairsScansArePackedAndItsFieldStaysFloat() throws IOException {
    Path results = bench.folder.resolve("packed");
    Invocation.of(
            "correct",
            bench.write("one", "", whole(2000)),
            bench.folder.resolve("down.nii"),
            "--out",
            results,
            "--output-type",
            "int16")
        .ends(0);
    Path first = results.resolve("first_corrected.nii.gz");
    assertEquals(INT16, header(first).getShort(DATATYPE));
    assertTrue(Files.size(first) < 1.5 * Bench.GRID.voxels());
    assertEquals(16, header(results.resolve("fieldmap.nii.gz")).getShort(DATATYPE));
    assertEquals(Bench.GRID.voxels(), Images.open(first).firstVolume().length);
  }

  @Test
  void whatCannotBeHadIsRefused() {
    Path series = bench.folder.resolve("up.nii");
    bench.apply(series, "--output-type", "uint8").ends(2, "float32 or int16", "uint8");
    Invocation.of(
            "apply",
            series,
            "--field",
            bench.field,
            "--out",
            bench.folder.resolve("a.tif"),
            "--output-type",
            "int16")
        .ends(2, "TIFF", ".nii.gz");
  }

  @Test
  void itIsOfferedOnlyForLargeFloats() {
    Scan scan = Scan.of(Series.of("one", Bench.GRID, Bench.PAIR.first));
    assertTrue(OutputType.FLOAT32.offer(Stream.of(scan)).isEmpty());
    assertTrue(OutputType.INT16.offer(Collections.nCopies(400, scan).stream()).isEmpty());
    assertTrue(
        OutputType.FLOAT32
            .offer(Collections.nCopies(400, scan).stream())
            .orElseThrow()
            .toString()
            .contains("104 MB"));
  }
}
