package org.epiunwarp.format.text;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.epiunwarp.InputException;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.GradientTable;
import org.epiunwarp.scan.Series;
import org.epiunwarp.storage.ImageNames;
import org.jspecify.annotations.Nullable;

/** Reads FSL's .bval and .bvec files, stored in rows or in columns. */
public final class Gradients {

  private Gradients() {}

  public static @Nullable Path bvalBeside(Path image) {
    return ImageNames.companion(image, ".bval", ".bvals");
  }

  public static @Nullable Path bvecBeside(Path image) {
    return ImageNames.companion(image, ".bvec", ".bvecs");
  }

  /** The table in the files beside an image. One of another length than the series is refused. */
  public static GradientTable beside(Path image, Series series) {
    return read(bvalBeside(image), bvecBeside(image), series);
  }

  public static GradientTable read(@Nullable Path bval, @Nullable Path bvec, Series series) {
    return new GradientTable(
        bval == null ? null : readValues(bval, series.volumes()),
        bvec == null ? null : readDirections(bvec, series.volumes(), series.geometry()));
  }

  /** The b-value of each volume. */
  public static double[] readValues(Path bval, int volumes) {
    double[] values = NumberTable.read(bval).stream().flatMapToDouble(Arrays::stream).toArray();
    if (values.length != volumes) {
      throw InputException.of(
          Refusal.BAD_TABLE,
          bval,
          "it has "
              + values.length
              + " b-values, but the image has "
              + volumes
              + " volumes. Give one for each volume.");
    }
    if (Arrays.stream(values).anyMatch(value -> value < 0)) {
      throw InputException.of(
          Refusal.BAD_TABLE,
          bval,
          "it has a negative b-value. Check that it is not the .bvec file.");
    }
    return values;
  }

  /** A table of three by three fits either way, and FSL's way holds unless the lengths deny it. */
  private static boolean onlyRowsAreVectors(List<double[]> rows) {
    return rows.stream().allMatch(row -> isUnitOrZero(Arrays.stream(row)))
        && !IntStream.range(0, 3)
            .allMatch(c -> isUnitOrZero(rows.stream().mapToDouble(row -> row[c])));
  }

  private static boolean isUnitOrZero(DoubleStream vector) {
    double square = vector.map(value -> value * value).sum();
    return Math.min(square, Math.abs(square - 1)) < 0.02;
  }

  /** The direction of each volume, along the stored axes of an image with this geometry. */
  public static double[][] readDirections(Path bvec, int volumes, Geometry geometry) {
    List<double[]> rows = NumberTable.read(bvec, true);
    boolean inRows = rows.size() == 3 && rows.stream().allMatch(row -> row.length == volumes);
    if (!inRows && !(rows.size() == volumes && rows.stream().allMatch(row -> row.length == 3))) {
      throw InputException.of(
          Refusal.BAD_TABLE,
          bvec,
          "it does not fit the image. Give three rows of " + volumes + " numbers.");
    }
    inRows &= volumes != 3 || !onlyRowsAreVectors(rows);
    double[][] directions = new double[volumes][3];
    for (int volume = 0; volume < volumes; volume++) {
      for (int axis = 0; axis < 3; axis++) {
        double value = inRows ? rows.get(axis)[volume] : rows.get(volume)[axis];
        directions[volume][axis] = value * AcqParams.fslSign(axis, geometry);
      }
    }
    return directions;
  }

  public static void writeValues(Path bval, double[] values) {
    TextFiles.write(bval, textOf(values));
  }

  public static String textOf(double[] bValues) {
    return row(Arrays.stream(bValues));
  }

  /** Takes directions along the stored axes of an image with this geometry. */
  public static void writeDirections(Path bvec, double[][] directions, Geometry geometry) {
    TextFiles.write(bvec, textOf(directions, geometry));
  }

  public static String textOf(double[][] directions, Geometry geometry) {
    return IntStream.range(0, 3)
        .mapToObj(
            axis ->
                row(
                    Arrays.stream(directions)
                        .mapToDouble(g -> g[axis] * AcqParams.fslSign(axis, geometry))))
        .collect(Collectors.joining());
  }

  private static String row(DoubleStream values) {
    return values
        .mapToObj(value -> Numbers.text(value, 8))
        .collect(Collectors.joining(" ", "", "\n"));
  }
}
