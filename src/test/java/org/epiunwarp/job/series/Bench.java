package org.epiunwarp.job.series;

import static org.junit.jupiter.api.Assertions.assertFalse;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epiunwarp.cli.Invocation;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.format.Images;
import org.epiunwarp.format.text.Gradients;
import org.epiunwarp.format.text.Sidecars;
import org.epiunwarp.format.text.TextFiles;
import org.epiunwarp.phantom.Phantom;
import org.epiunwarp.phantom.SimulatedPair;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.scan.Affine;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.SeriesWriter;

/**
 * The phantom's pair, corrected in a folder, for series of its head to be given to {@code apply}.
 */
final class Bench {
  static final double READOUT = 0.03;
  static final Phantom HEAD =
      Phantom.of(40, 48, 34).withVoxelSize(4, 4, 4).withSnr(60).withReadouts(READOUT, READOUT);
  static final SimulatedPair PAIR = HEAD.scan();
  static final Geometry GRID = Geometry.of(HEAD.size(), Affine.scaling(4, 4, 4));
  static final int AREA = 40 * 48;

  final Path folder;
  final Path field;
  final Path out;

  Bench(Path folder) {
    this.folder = folder;
    field = folder.resolve("field");
    out = folder.resolve("out.nii");
    Invocation.of(
            "correct",
            write("up", "", PAIR.first),
            write("down", "PhaseEncodingDirection: 'j-'", PAIR.second),
            "--out",
            field)
        .ends(0);
  }

  /** The keys replace those of the pair's first scan. */
  Path write(String stem, String keys, float[]... volumes) {
    try (SeriesWriter writer =
        Images.create(folder.resolve(stem + ".nii"), GRID, volumes.length, 2)) {
      Arrays.stream(volumes).forEach(writer::write);
    }
    String json =
        "{PhaseEncodingDirection: j, TotalReadoutTime: "
            + READOUT
            + (keys.isEmpty() ? "" : ", " + keys)
            + "}";
    TextFiles.write(folder.resolve(stem + ".json"), JsonParser.parseString(json).toString());
    return folder.resolve(stem + ".nii");
  }

  Path write(String stem, double[] bValues, double[][] directions, float[]... volumes) {
    Gradients.writeValues(folder.resolve(stem + ".bval"), bValues);
    Gradients.writeDirections(folder.resolve(stem + ".bvec"), directions, GRID);
    return write(stem, "", volumes);
  }

  Invocation apply(Path series, Object... flags) {
    return Invocation.of(
        Stream.concat(
                Stream.of("apply", series, "--field", field, "--out", out, "--overwrite"),
                Stream.of(flags))
            .toArray());
  }

  /** Holds that it warns of nothing. */
  Invocation quietly(Path series, Object... flags) {
    Invocation run = apply(series, flags).ends(0);
    assertFalse(run.out().contains("Warning"), run.out());
    return run;
  }

  float[] result(int volume) {
    List<float[]> volumes = new ArrayList<>();
    Images.open(out).forEach(values -> volumes.add(values.clone()));
    return volumes.get(volume);
  }

  JsonObject sidecar() {
    return Sidecars.beside(out).toJson();
  }

  double[][] table(String ending) {
    return TextFiles.read(folder.resolve("out" + ending))
        .lines()
        .skip(1)
        .map(line -> Stream.of(line.split("\t")).mapToDouble(Numbers::parse).toArray())
        .toArray(double[][]::new);
  }

  /** How far a row of the motion table is from a pose, in mm, with a degree for a millimetre. */
  double miss(int volume, RigidMotion pose) {
    double[] row = table("_motion.tsv")[volume];
    return Math.sqrt(
        IntStream.range(0, 3)
            .mapToDouble(
                a ->
                    Math.pow(row[a] - pose.shift[a], 2)
                        + Math.pow(Math.toDegrees(row[3 + a] - pose.turn[a]), 2))
            .sum());
  }

  /** The mean absolute difference in the brain. */
  static double distance(float[] one, float[] other) {
    return IntStream.range(0, one.length)
        .filter(i -> PAIR.mask[i] > 0)
        .mapToDouble(i -> Math.abs(one[i] - other[i]))
        .average()
        .orElseThrow();
  }

  static float[] toned(float[] volume, DoubleUnaryOperator tone) {
    float[] changed = new float[volume.length];
    IntStream.range(0, volume.length)
        .forEach(i -> changed[i] = (float) tone.applyAsDouble(volume[i]));
    return changed;
  }

  static float[] withoutSlice(float[] volume, int slice) {
    float[] spoilt = volume.clone();
    IntStream.range(slice * AREA, (slice + 1) * AREA).forEach(i -> spoilt[i] *= 0.3f);
    return spoilt;
  }

  static RigidMotion pose(double... shiftAndDegrees) {
    return RigidMotion.ofDegrees(
        Arrays.copyOfRange(shiftAndDegrees, 3, 6), Arrays.copyOf(shiftAndDegrees, 3));
  }
}
