package org.epiunwarp.job.correct;

import com.google.gson.JsonObject;
import java.util.Arrays;
import java.util.stream.Collectors;
import org.epiunwarp.format.Images;
import org.epiunwarp.format.text.AcqParams;
import org.epiunwarp.format.text.JsonFiles;
import org.epiunwarp.format.text.TextFiles;
import org.epiunwarp.job.ResultFiles;
import org.epiunwarp.job.source.Acquisition;
import org.epiunwarp.job.source.reversed.ReversedScans;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.remark.Option;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.ReadoutTime;
import org.epiunwarp.storage.StagedOutput;

/** Writes the displacement and, where it is known, the field in Hz with what FSL's eddy needs. */
final class FieldFiles {
  private static final double SHORTEST_FOR_EDDY = 0.01;
  private static final double LONGEST_FOR_EDDY = 0.2;

  private FieldFiles() {}

  static void write(ReversedScans pair, float[] displacement, StagedOutput output) {
    write(pair.geometry, pair.acquisition, displacement, output);
    if (pair.acquisition.hasReadouts()) {
      writeForEddy(pair, output);
    }
  }

  static void write(
      Geometry grid, Acquisition acquisition, float[] displacement, StagedOutput output) {
    Images.write(output.file(ResultFiles.DISPLACEMENT), grid, displacement);
    if (!acquisition.hasReadouts()) {
      return;
    }
    Images.write(output.file(ResultFiles.FIELD), grid, acquisition.toHz(displacement));
    JsonObject sidecar = new JsonObject();
    sidecar.addProperty("Units", "Hz");
    sidecar.addProperty("PhaseEncodingDirection", acquisition.direction(0).toString());
    sidecar.addProperty("PolarityAssumed", acquisition.polarityAssumed);
    sidecar.addProperty("TotalReadoutTime", acquisition.readout(0));
    JsonFiles.write(output.file(ResultFiles.FIELD_SIDECAR), sidecar);
  }

  private static void writeForEddy(ReversedScans pair, StagedOutput output) {
    Acquisition acquisition = pair.acquisition;
    StringBuilder rows = new StringBuilder();
    for (int scan = 0; scan < acquisition.scans(); scan++) {
      ReadoutTime readout =
          acquisition.factor(scan) == 0
              ? ReadoutTime.NONE
              : new ReadoutTime(ResultFiles.ACQPARAMS, acquisition.readout(scan), false);
      rows.append(new AcqParams(acquisition.direction(scan), readout).format(pair.geometry));
    }
    TextFiles.write(output.file(ResultFiles.ACQPARAMS), rows.toString());
    TextFiles.write(
        output.file(ResultFiles.INDEX),
        Arrays.stream(pair.scanOfEachVolume())
            .mapToObj(scan -> Integer.toString(scan + 1))
            .collect(Collectors.joining(" ", "", "\n")));
  }

  static void checkForEddy(ReversedScans pair) {
    for (int scan = 0; scan < pair.acquisition.scans(); scan++) {
      double seconds = pair.acquisition.readout(scan);
      if ((seconds > 0 && seconds < SHORTEST_FOR_EDDY) || seconds > LONGEST_FOR_EDDY) {
        pair.remarks.add(
            ResultCause.READOUT_BEYOND_EDDY.say(
                "The readout time of %s s in %s is outside the 0.01 to 0.2 s that FSL's eddy accepts. If it is not the true time, the field in Hz is scaled wrongly too: give the true one with %s.",
                Numbers.text(seconds, 4), ResultFiles.ACQPARAMS, Option.READOUT));
      }
    }
  }
}
