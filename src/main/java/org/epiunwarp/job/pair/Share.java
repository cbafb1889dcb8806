package org.epiunwarp.job.pair;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Collectors;
import org.epiunwarp.InputException;
import org.epiunwarp.format.text.AcqParams;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.scan.Series;
import org.jspecify.annotations.Nullable;

/** The volumes of one file that were encoded alike. FSL's table may divide a file into several. */
final class Share {
  final ScanRequest request;
  final Series file;
  final BitSet volumes;
  final @Nullable AcqParams row;

  /** How many volumes the files before this one have. */
  final int offset;

  private Share(
      ScanRequest request, Series file, BitSet volumes, @Nullable AcqParams row, int offset) {
    this.request = request;
    this.file = file;
    this.volumes = volumes;
    this.row = row;
    this.offset = offset;
  }

  /** In the order of the files, and within one of its rows. There are two or more. */
  static List<Share> of(PairRequest request) {
    List<ScanRequest> named = request.scans;
    Path table = request.acqParams;
    boolean joined = table != null && named.size() == 2 && named.get(0).isSameAs(named.get(1));
    List<Series> files = open(joined ? named.subList(0, 1) : named);
    int total = files.stream().mapToInt(Series::volumes).sum();
    List<Share> shares = new ArrayList<>();
    int offset = 0;
    for (int i = 0; i < files.size(); i++) {
      Series file = files.get(i);
      BitSet all = VolumeChoice.all(file.volumes());
      List<AcqParams> rows = table == null ? null : AcqParams.read(table, file.geometry());
      if (table == null || rows == null) {
        shares.add(new Share(named.get(i), file, all, null, offset));
      } else if (!joined && rows.size() == files.size()) {
        shares.add(new Share(named.get(i), file, all, rows.get(i), offset));
      } else {
        requireRows(table, rows.size(), total, joined);
        List<AcqParams> own = rows.subList(offset, offset + file.volumes());
        for (BitSet kind : kinds(own)) {
          ScanRequest options = joined ? optionsOf(named, shares.size()) : named.get(i);
          shares.add(new Share(options, file, kind, own.get(kind.nextSetBit(0)), offset));
        }
      }
      offset += file.volumes();
    }
    if (table != null && shares.size() < 2) {
      throw InputException.of(
          Refusal.BAD_TABLE,
          table,
          "all its rows have the same polarity. The image must hold volumes of two opposite directions.");
    }
    return shares;
  }

  private static ScanRequest optionsOf(List<ScanRequest> named, int scan) {
    return scan < named.size() ? named.get(scan) : named.get(0).withoutOptions();
  }

  private static List<Series> open(List<ScanRequest> named) {
    List<Series> files = named.stream().map(ScanRequest::series).collect(Collectors.toList());
    for (int i = 1; i < named.size(); i++) {
      if (named.subList(0, i).stream().anyMatch(named.get(i)::isSameAs)) {
        throw InputException.of(
            Refusal.NOT_A_PAIR,
            files.get(i).name(),
            "the same file was given twice. Give two scans with opposite phase encoding or, if this one holds both, add %s.",
            Option.ACQPARAMS);
      }
    }
    return files;
  }

  private static List<BitSet> kinds(List<AcqParams> rows) {
    List<BitSet> kinds = new ArrayList<>();
    BitSet left = VolumeChoice.all(rows.size());
    while (!left.isEmpty()) {
      AcqParams model = rows.get(left.nextSetBit(0));
      BitSet kind = new BitSet();
      left.stream().filter(row -> rows.get(row).agreesWith(model)).forEach(kind::set);
      left.andNot(kind);
      kinds.add(kind);
    }
    return kinds;
  }

  private static void requireRows(Path table, int rows, int volumes, boolean joined) {
    if (rows != volumes) {
      throw InputException.of(
          Refusal.BAD_TABLE,
          table,
          "it has %d rows for %d volumes. Give one for each volume%s.",
          rows,
          volumes,
          joined ? "" : ", or one for each image");
    }
  }
}
