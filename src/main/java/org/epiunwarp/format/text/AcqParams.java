package org.epiunwarp.format.text;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.epiunwarp.InputException;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.PhaseEncoding;
import org.epiunwarp.scan.ReadoutTime;
import org.epiunwarp.scan.Sidecar;

/** One row of FSL's acqparams.txt: {@code x y z readout}. */
public final class AcqParams {
  public final PhaseEncoding encoding;
  public final ReadoutTime readout;

  public AcqParams(PhaseEncoding encoding, ReadoutTime readout) {
    this.encoding = encoding;
    this.readout = readout;
  }

  /** The rows of a file that describes an image with this geometry. */
  public static List<AcqParams> read(Path file, Geometry geometry) {
    List<AcqParams> rows = new ArrayList<>();
    for (double[] row : NumberTable.read(file)) {
      String source = file + ", row " + (rows.size() + 1);
      int axis = row.length == 4 ? axisOf(row) : -1;
      if (axis < 0) {
        throw InputException.of(
            Refusal.BAD_TABLE,
            source,
            "this is not a direction along one axis and a readout time. Write four numbers, such as 0 -1 0 0.05.");
      }
      PhaseEncoding encoding = new PhaseEncoding(axis, (int) (row[axis] * fslSign(axis, geometry)));
      rows.add(
          new AcqParams(
              encoding, row[3] == 0 ? ReadoutTime.NONE : new ReadoutTime(source, row[3], false)));
    }
    return rows;
  }

  private static int axisOf(double[] row) {
    for (int axis = 0; axis < 3; axis++) {
      if (Math.abs(row[axis]) == 1 && row[(axis + 1) % 3] == 0 && row[(axis + 2) % 3] == 0) {
        return axis;
      }
    }
    return -1;
  }

  /** FSL reverses the first index of an image whose affine has a positive determinant. */
  static int fslSign(int axis, Geometry geometry) {
    return axis == 0 && geometry.affine().determinant() > 0 ? -1 : 1;
  }

  /** Whether two rows describe the same acquisition. */
  public boolean agreesWith(AcqParams other) {
    return encoding.axis == other.encoding.axis
        && encoding.polarity == other.encoding.polarity
        && readout.agreesWith(other.readout);
  }

  /** What it says, in a sidecar's words. */
  public Sidecar asSidecar(Path table) {
    JsonObject values = new JsonObject();
    values.addProperty("PhaseEncodingDirection", encoding.toString());
    values.addProperty("TotalReadoutTime", readout.seconds);
    return Sidecar.of(table, values);
  }

  /** The row as text, with its line ending. */
  public String format(Geometry geometry) {
    int[] vector = new int[3];
    vector[encoding.axis] = encoding.polarity * fslSign(encoding.axis, geometry);
    return vector[0]
        + " "
        + vector[1]
        + " "
        + vector[2]
        + " "
        + Numbers.text(readout.seconds, 9)
        + "\n";
  }
}
