package org.epiunwarp.job.source.reversed;

import java.util.List;
import org.epiunwarp.format.CorrectedSeries;
import org.epiunwarp.job.source.Acquisition;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.scan.PhaseEncoding;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.scan.ScanNames;

/** Warns of scans that, by their own files, are not fit to give one field. */
public final class SidecarChecks {
  /** A greater difference is no retuning within a session. */
  private static final double MOST_RETUNING_HZ = 200;

  private SidecarChecks() {}

  /**
   * Gives each scan's shift by a new tuning, in voxels along its index, where that can be undone.
   */
  static double[] run(List<Scan> scans, Acquisition acquisition, Remarks remarks) {
    double[] shifts = new double[scans.size()];
    for (int number = 0; number < shifts.length; number++) {
      Scan scan = scans.get(number);
      checkAlone(scan, remarks);
      SidecarDifferences differences =
          new SidecarDifferences(scans.get(0).sidecar(), scan.sidecar());
      remarks.addAll(differences.warnings(ScanNames.of(number)));
      double hertz = differences.frequencyOffset();
      // A new shim moves the mean of the field, and the scanner is tuned to follow that.
      if (hertz != 0 && !differences.shimDiffers()) {
        shifts[number] = retuned(number, hertz, acquisition, remarks);
      }
    }
    return shifts;
  }

  public static void checkAlone(Scan scan, Remarks remarks) {
    if (CorrectedSeries.isMarked(scan)) {
      remarks.add(
          PairCause.INPUT_CORRECTED
              .say(
                  "it is already corrected, so this corrects it twice. Give the scanner's own image.")
              .about(scan.name()));
    }
    if (!scan.showsAnatomy()) {
      remarks.add(
          PairCause.NOT_A_MAGNITUDE
              .say(
                  "its sidecar or its name says that it is %s, and a field is found only from magnitudes. Give the magnitude series.",
                  scan.kind().words)
              .about(scan.name()));
    }
  }

  private static double retuned(
      int number, double hertz, Acquisition acquisition, Remarks remarks) {
    PhaseEncoding along = acquisition.direction(number);
    double voxels = along.polarity * acquisition.readout(number) * hertz;
    boolean undone =
        acquisition.hasReadouts()
            && !acquisition.polarityAssumed
            && Math.abs(hertz) <= MOST_RETUNING_HZ;
    remarks.add(
        PairCause.FREQUENCY_DIFFERS.say(
            "The %s scan was tuned to a frequency %s Hz %s than the first. %s Give scans with no new tuning between them.",
            ScanNames.of(number),
            Numbers.text(Math.abs(hertz), 3),
            hertz > 0 ? "lower" : "higher",
            undone
                ? "Its shift of "
                    + Numbers.text(Math.abs(voxels), 2)
                    + " voxels was undone, which is wrong by half that if the scanner only followed the magnet's drift."
                : "That could not be undone, so the field is off by half as much, and the results are shifted."));
    return undone ? voxels : 0;
  }
}
