package org.epiunwarp.job.pair;

import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import org.epiunwarp.InputException;
import org.epiunwarp.format.text.AcqParams;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.scan.Reorientation;
import org.epiunwarp.scan.Series;

/** The two scans of a request, opened and matched from their headers alone. */
public final class MatchedScans {
  public final Scan first;
  public final Scan second;
  final Reorientation match;

  /** Whether one file holds both. */
  final boolean joined;

  MatchedScans(PairRequest request) {
    Path table = request.acqParams;
    joined = table != null && request.first.file.equals(request.second.file);
    Series one = request.first.series();
    if (table == null
        && request.first.open == null
        && request.first.file.equals(request.second.file)) {
      throw InputException.of(
          Refusal.NOT_A_PAIR,
          request.first.file,
          "the same file was given twice. Give two scans with opposite phase encoding or, if this one holds both, add %s.",
          Option.ACQPARAMS);
    }
    Series other = joined ? one : request.second.series();
    match = Reorientation.require(other, one);
    BitSet firstShare = VolumeChoice.all(one.volumes());
    BitSet secondShare = VolumeChoice.all(other.volumes());
    AcqParams firstRow = null;
    AcqParams secondRow = null;
    if (table != null) {
      List<AcqParams> rows = AcqParams.read(table, one.geometry());
      if (joined) {
        requireRows(table, rows, one.volumes(), "one for each volume");
        for (int row = 0; row < rows.size(); row++) {
          firstShare.set(row, rows.get(row).encoding.polarity == rows.get(0).encoding.polarity);
        }
        secondShare.andNot(firstShare);
        firstRow = commonRow(table, rows, firstShare);
        secondRow = commonRow(table, rows, secondShare);
      } else {
        int split = rows.size() == 2 ? 1 : one.volumes();
        requireRows(
            table,
            rows,
            rows.size() == 2 ? 2 : split + other.volumes(),
            "one for each volume, or one for each image");
        firstRow = commonRow(table, rows, VolumeChoice.all(split));
        List<AcqParams> rest = AcqParams.read(table, other.geometry()).subList(split, rows.size());
        secondRow = commonRow(table, rest, VolumeChoice.all(rest.size()));
      }
    }
    first =
        new Scan(
            request.first,
            Option.FIRST_VOLUMES,
            one,
            Reorientation.require(one, one),
            firstShare,
            firstRow);
    second = new Scan(request.second, Option.SECOND_VOLUMES, other, match, secondShare, secondRow);
  }

  private static void requireRows(Path table, List<AcqParams> rows, int volumes, String rule) {
    if (rows.size() != volumes) {
      throw InputException.of(
          Refusal.BAD_TABLE,
          table,
          "it has " + rows.size() + " rows for " + volumes + " volumes. Give " + rule + ".");
    }
  }

  private static AcqParams commonRow(Path table, List<AcqParams> rows, BitSet which) {
    if (which.isEmpty()) {
      throw InputException.of(
          Refusal.BAD_TABLE,
          table,
          "all its rows have the same polarity. The image must hold volumes of two opposite directions.");
    }
    AcqParams common = rows.get(which.nextSetBit(0));
    if (!which.stream().allMatch(row -> rows.get(row).agreesWith(common))) {
      throw InputException.of(
          Refusal.BAD_TABLE,
          table,
          "its rows describe more than two kinds of volume. Keep two opposite directions, each with one readout time.");
    }
    return common;
  }

  String names() {
    return joined ? first.series.name() : first.series.name() + " and " + second.series.name();
  }
}
