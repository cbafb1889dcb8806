package org.epiunwarp.job.pair;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import org.epiunwarp.InputException;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.scan.PhaseEncoding;
import org.epiunwarp.scan.Regridding;
import org.epiunwarp.scan.ScanNames;

/** The scans of a request, opened and matched from their headers alone. */
public final class MatchedScans {
  public final Scan first;

  /** Is encoded against the first. */
  public final Scan second;

  /** The first, the second and any others. */
  public final List<Scan> all;

  private final int[] scanOfVolume;

  MatchedScans(PairRequest request, Remarks remarks) {
    List<Share> shares = Share.of(request);
    if (shares.size() > ScanNames.MOST) {
      throw new InputException(
          Refusal.BAD_OPTION.say(
              "There are %d scans or kinds of row, and at most %d are taken. Join the scans that were encoded alike.",
              shares.size(), ScanNames.MOST));
    }
    List<Scan> given = new ArrayList<>();
    Option[] volumesOptions = {Option.FIRST_VOLUMES, Option.SECOND_VOLUMES};
    for (Share share : shares) {
      Option option = given.size() < 2 ? volumesOptions[given.size()] : null;
      given.add(new Scan(share, option, shares.get(0).file, remarks));
    }
    all = Collections.unmodifiableList(withOppositeSecond(given, request, remarks));
    first = all.get(0);
    second = all.get(1);
    scanOfVolume = new int[all.stream().mapToInt(scan -> scan.series.volumes()).sum()];
    for (int i = 0; i < shares.size(); i++) {
      int offset = shares.get(i).offset;
      int scan = all.indexOf(given.get(i));
      shares.get(i).volumes.stream().forEach(volume -> scanOfVolume[offset + volume] = scan);
      noteGrid(all.get(i).regridding, i, remarks);
    }
  }

  private static List<Scan> withOppositeSecond(
      List<Scan> given, PairRequest request, Remarks remarks) {
    List<Scan> scans = new ArrayList<>(given);
    PhaseEncoding first =
        scans.size() > 2 ? StatedDirection.ofFirstAlone(request, scans.get(0)) : null;
    for (int i = 1; first != null && first.polarity != 0 && i < scans.size(); i++) {
      PhaseEncoding other = scans.get(i).statedEncoding();
      if (other == null || (other.axis == first.axis && other.polarity != first.polarity)) {
        scans.add(1, scans.remove(i));
        if (i > 1) {
          remarks.add(
              PairCause.SCANS_REORDERED.say(
                  "The scan that was given %s runs against the first, so it is the second in the results. The others follow in their order.",
                  ScanNames.of(i)));
        }
        break;
      }
    }
    return scans;
  }

  private static void noteGrid(Regridding regridding, int scan, Remarks remarks) {
    String name = ScanNames.of(scan);
    if (!regridding.hasSameVoxels()) {
      long unseen = Math.round(100 * (1 - regridding.coverage()));
      remarks.add(
          PairCause.OTHER_GRID.say(
              "The %s scan is on another grid, and was brought to the first's through the affines.%s",
              name,
              unseen == 0
                  ? ""
                  : " It misses " + unseen + "% of that, where its results are zero."));
    } else if (regridding.mismatch() > Regridding.ROUNDING) {
      remarks.add(
          PairCause.GRIDS_APART.say(
              "The first and %s grids lie up to %s voxels apart, and were treated as one.",
              name, Numbers.text(regridding.mismatch(), 2)));
    }
    if (regridding.changesOrder()) {
      remarks.add(
          PairCause.OTHER_STORAGE_ORDER.say(
              "The %s scan is stored in another axis order or direction. Its results are stored like the first.",
              name));
    }
  }

  /** For each volume of the files, as they were given, its scan's place in {@link #all}. */
  public int[] scanOfEachVolume() {
    return scanOfVolume.clone();
  }

  String names() {
    return all.stream().map(Scan::name).distinct().collect(Collectors.joining(" and "));
  }
}
