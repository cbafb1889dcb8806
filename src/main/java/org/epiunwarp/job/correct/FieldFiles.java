package org.epiunwarp.job.correct;

import com.google.gson.JsonObject;
import java.util.StringJoiner;
import org.epiunwarp.format.Images;
import org.epiunwarp.format.text.AcqParams;
import org.epiunwarp.format.text.JsonFiles;
import org.epiunwarp.format.text.TextFiles;
import org.epiunwarp.job.pair.Acquisition;
import org.epiunwarp.job.pair.MatchedScans;
import org.epiunwarp.job.pair.ScanPair;
import org.epiunwarp.scan.PhaseEncoding;
import org.epiunwarp.scan.ReadoutTime;
import org.epiunwarp.storage.StagedOutput;

/** Writes the displacement and, where it is known, the field in Hz with what FSL's eddy needs. */
final class FieldFiles {
  private FieldFiles() {}

  static void write(ScanPair pair, float[] displacement, StagedOutput output) {
    Images.write(output.file(ResultFiles.DISPLACEMENT), pair.geometry, displacement);
    Acquisition acquisition = pair.acquisition;
    if (!acquisition.hasReadouts()) {
      return;
    }
    Images.write(output.file(ResultFiles.FIELD), pair.geometry, acquisition.toHz(displacement));
    JsonObject sidecar = new JsonObject();
    sidecar.addProperty("Units", "Hz");
    sidecar.addProperty("PhaseEncodingDirection", acquisition.direction.toString());
    sidecar.addProperty("PolarityAssumed", acquisition.polarityAssumed);
    sidecar.addProperty("TotalReadoutTime", acquisition.firstReadout);
    JsonFiles.write(output.file(ResultFiles.FIELD_SIDECAR), sidecar);
    TextFiles.write(
        output.file(ResultFiles.ACQPARAMS),
        row(pair, acquisition.direction, acquisition.firstReadout)
            + row(pair, acquisition.direction.reversed(), acquisition.secondReadout));
    TextFiles.write(output.file(ResultFiles.INDEX), index(pair.scans));
  }

  private static String row(ScanPair pair, PhaseEncoding direction, double seconds) {
    return new AcqParams(direction, new ReadoutTime(ResultFiles.ACQPARAMS, seconds, false))
        .format(pair.geometry);
  }

  /** Each volume's row, in the order of the one file or of the two joined. */
  private static String index(MatchedScans scans) {
    StringJoiner index = new StringJoiner(" ", "", "\n");
    int volumes = scans.first.series.volumes() + scans.second.series.volumes();
    for (int volume = 0; volume < volumes; volume++) {
      index.add(scans.first.share.get(volume) ? "1" : "2");
    }
    return index.toString();
  }
}
