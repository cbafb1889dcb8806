package org.epiunwarp.job.source.reversed;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.epiunwarp.InputException;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.scan.PhaseEncoding;
import org.epiunwarp.scan.Regridding;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.scan.ScanNames;
import org.jspecify.annotations.Nullable;

/** The scans of a request, opened and matched from their headers alone. */
final class MatchedScans {
  /** Each on its own grid. Results name the one that opposes the first as the second. */
  final List<Scan> all;

  /** For each volume of the files, as they were given, its scan's place in {@link #all}. */
  final int[] scanOfVolume;

  private final List<Scan> given;
  private final List<Regridding> toFirst = new ArrayList<>();

  MatchedScans(ReversedRequest request, Remarks remarks) {
    Division division = new Division(request, remarks);
    given = division.scans.stream().map(scan -> scan.mended(remarks)).collect(Collectors.toList());
    if (given.size() > ScanNames.MOST) {
      throw new InputException(
          Refusal.BAD_OPTION.say(
              "There are %d scans or kinds of row, and at most %d are taken. Join the scans that were encoded alike.",
              given.size(), ScanNames.MOST));
    }
    all = new ArrayList<>(given);
    all.forEach(scan -> toFirst.add(Regridding.of(scan.series(), all.get(0).series())));
    if (all.get(0).isUndistorted()
        ? !all.get(1).isUndistorted()
        : all.size() > 2 && all.stream().anyMatch(Scan::isUndistorted)) {
      throw InputException.of(
          Refusal.BAD_ENCODING,
          names(),
          "a readout time of 0 says that a scan has no distortion, and only the second of two can be such a one. Give the distorted scan first and the undistorted one second, or else the true time.");
    }
    putOppositeSecond(remarks);
    scanOfVolume =
        Arrays.stream(division.scanOfVolume).map(scan -> all.indexOf(given.get(scan))).toArray();
    for (int scan = 0; scan < all.size(); scan++) {
      noteGrid(toFirst(scan), scan, remarks);
    }
  }

  private void putOppositeSecond(Remarks remarks) {
    PhaseEncoding first = all.size() > 2 ? all.get(0).direction() : null;
    for (int i = 1; first != null && first.polarity != 0 && i < all.size(); i++) {
      PhaseEncoding other = statedDirection(i);
      if (other == null || (other.axis == first.axis && other.polarity != first.polarity)) {
        all.add(1, all.remove(i));
        toFirst.add(1, toFirst.remove(i));
        if (i > 1) {
          remarks.add(
              PairCause.SCANS_REORDERED.say(
                  "The scan that was given %s runs against the first, so it is the second in the results. The others follow in their order.",
                  ScanNames.of(i)));
        }
        return;
      }
    }
  }

  Regridding toFirst(int scan) {
    return toFirst.get(scan);
  }

  /** As a scan's files give it, along the first's axes. An undistorted scan has none. */
  @Nullable PhaseEncoding statedDirection(int scan) {
    PhaseEncoding stated = all.get(scan).isUndistorted() ? null : all.get(scan).statedDirection();
    return stated == null ? null : toFirst(scan).apply(stated);
  }

  /** The option that chooses a scan's volumes. Only the two that were given first have one. */
  @Nullable Option volumesOption(int scan) {
    int place = given.indexOf(all.get(scan));
    return place > 1 ? null : place == 0 ? Option.FIRST_VOLUMES : Option.SECOND_VOLUMES;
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

  String names() {
    return names(all);
  }

  static String names(List<Scan> scans) {
    return scans.stream().map(Scan::name).distinct().collect(Collectors.joining(" and "));
  }
}
