package org.epiunwarp.job.series;

import com.google.gson.JsonObject;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.format.text.TextFiles;
import org.epiunwarp.scan.Affine;
import org.epiunwarp.scan.Geometry;

/**
 * How the head lay in each volume compared with the first, in fMRIPrep's columns and units. The
 * axes are the scanner's, to the right, the front and up, whatever order the voxels are stored in.
 * Turns are about the middle of the image.
 */
public final class MotionTable {
  public static final List<String> COLUMNS =
      Collections.unmodifiableList(
          Arrays.asList(
              "trans_x",
              "trans_y",
              "trans_z",
              "rot_x",
              "rot_y",
              "rot_z",
              "framewise_displacement"));

  /** Power's framewise displacement counts a turn as its arc on a sphere of this radius. */
  private static final double HEAD_RADIUS_MM = 50;

  private final double[][] rows;

  /** A volume that was not placed has a row of NaN, and the others pass over it. */
  MotionTable(List<RigidMotion> poses, BitSet unplaced, Geometry grid) {
    Affine toWorld = grid.isOriented() ? grid.frameToWorld() : Affine.scaling(1, 1, 1);
    double[] middle = toWorld.apply(0, 0, 0);
    Affine axes = Affine.rigid(new double[3], middle).inverse().after(toWorld);
    int last = unplaced.nextClearBit(0) % poses.size();
    Affine toFirst = Affine.of(poses.get(last)).inverse();
    rows = new double[poses.size()][COLUMNS.size()];
    unplaced.stream().forEach(volume -> Arrays.fill(rows[volume], Double.NaN));
    rows[last][6] = Double.NaN;
    for (int volume = unplaced.nextClearBit(last + 1);
        volume < rows.length;
        volume = unplaced.nextClearBit(volume + 1)) {
      Affine moved = axes.after(Affine.of(poses.get(volume))).after(toFirst).after(axes.inverse());
      double[] row = rows[volume];
      System.arraycopy(moved.apply(0, 0, 0), 0, row, 0, 3);
      // The angles of a turn about x, then y, then z.
      row[3] = Math.atan2(moved.get(2, 1), moved.get(2, 2));
      row[4] = Math.atan2(-moved.get(2, 0), Math.hypot(moved.get(0, 0), moved.get(1, 0)));
      row[5] = Math.atan2(moved.get(1, 0), moved.get(0, 0));
      for (int column = 0; column < 6; column++) {
        row[6] += Math.abs(row[column] - rows[last][column]) * (column < 3 ? 1 : HEAD_RADIUS_MM);
      }
      last = volume;
    }
  }

  /** One of the {@link #COLUMNS}: mm, radians, and a displacement in mm that starts with NaN. */
  public double[] column(int index) {
    return Arrays.stream(rows).mapToDouble(row -> row[index]).toArray();
  }

  double[][] columns() {
    return IntStream.range(0, COLUMNS.size()).mapToObj(this::column).toArray(double[][]::new);
  }

  /** Of the framewise displacement in mm. It is empty for a single volume. */
  public DoubleSummaryStatistics displacement() {
    return Arrays.stream(column(6)).filter(Double::isFinite).summaryStatistics();
  }

  /** Writes it with tabs, and with BIDS's "n/a" for what is unknown. */
  public void write(Path file) {
    write(file, COLUMNS, rows);
  }

  /** The table's sidecar. */
  public static JsonObject description() {
    JsonObject columns = new JsonObject();
    for (String name : COLUMNS) {
      String axis = name.substring(name.length() - 1);
      String motion =
          name.startsWith("rot")
              ? "right-handed turn about the scanner's "
                  + axis
                  + " axis, through the middle of the image,"
              : "shift along the scanner's " + axis + " axis";
      JsonObject column = new JsonObject();
      column.addProperty(
          "Description",
          name.startsWith("framewise")
              ? "Movement since the volume before, on a sphere of 50 mm."
              : "The head's "
                  + motion
                  + " since the first volume. The axes run to the right, the front and up. For an axial scan, fMRIPrep's column of this name has the "
                  + (axis.equals("x") ? "same" : "opposite")
                  + " sign.");
      column.addProperty("Units", name.startsWith("rot") ? "rad" : "mm");
      columns.add(name, column);
    }
    return columns;
  }

  /** Any table of numbers, in the same form. */
  static void write(Path file, List<String> names, double[][] rows) {
    StringBuilder text = new StringBuilder(String.join("\t", names)).append('\n');
    for (double[] row : rows) {
      text.append(
          Arrays.stream(row)
              .mapToObj(MotionTable::cell)
              .collect(Collectors.joining("\t", "", "\n")));
    }
    TextFiles.write(file, text.toString());
  }

  /** Rounding first leaves no minus on a zero. */
  private static String cell(double value) {
    return Double.isNaN(value)
        ? "n/a"
        : BigDecimal.valueOf(Math.round(value * 1e6), 6).toPlainString();
  }
}
