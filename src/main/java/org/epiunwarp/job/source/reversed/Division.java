package org.epiunwarp.job.source.reversed;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.epiunwarp.InputException;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.format.text.AcqParams;
import org.epiunwarp.format.text.Gradients;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.scan.GradientTable;
import org.epiunwarp.scan.Overrides;
import org.epiunwarp.scan.PhaseEncoding;
import org.epiunwarp.scan.PlainStacks;
import org.epiunwarp.scan.Regridding;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.scan.Sidecar;

/** A request's files as scans of one encoding each. FSL's table may divide a file into several. */
final class Division {
  /** In the order of the files, and within one of its rows. There are two or more. */
  final List<Scan> scans = new ArrayList<>();

  /** For each volume of the files in turn, its scan. */
  final int[] scanOfVolume;

  Division(ReversedRequest request, Remarks remarks) {
    List<Scan> named = unmirrored(PlainStacks.cut(request.scans, remarks));
    Path table = request.acqParams;
    boolean joined =
        table != null && named.size() == 2 && named.get(0).origin.isSameAs(named.get(1).origin);
    List<Scan> files = joined ? named.subList(0, 1) : named;
    scanOfVolume = new int[files.stream().mapToInt(Scan::volumes).sum()];
    refuseRepeats(files);
    for (int i = 0, offset = 0; i < files.size(); offset += files.get(i++).volumes()) {
      Scan file = withUsableTable(files.get(i), remarks);
      if (table == null) {
        add(file.with(file.sidecar()), VolumeChoice.all(file.volumes()), offset);
        continue;
      }
      List<AcqParams> rows = AcqParams.read(table, file.geometry());
      boolean byFile = !joined && rows.size() == files.size();
      if (!byFile && rows.size() != scanOfVolume.length) {
        throw InputException.of(
            Refusal.BAD_TABLE,
            table,
            "it has %d rows for %d volumes. Give one for each volume%s.",
            rows.size(),
            scanOfVolume.length,
            joined ? "" : ", or one for each image");
      }
      List<AcqParams> own =
          byFile
              ? Collections.nCopies(file.volumes(), rows.get(i))
              : rows.subList(offset, offset + file.volumes());
      Sidecar rest = Optional.ofNullable(Scan.unlessBroken(file::sidecar)).orElse(Sidecar.EMPTY);
      for (BitSet kind : kinds(own)) {
        Scan part = file.with(rest.overriddenBy(own.get(kind.nextSetBit(0)).asSidecar(table)));
        add(joined ? part.with(overridesOf(named, scans.size())) : part, kind, offset);
      }
    }
    if (table != null && scans.size() < 2) {
      throw InputException.of(
          Refusal.BAD_TABLE,
          table,
          "all its rows have the same polarity. The image must hold volumes of two opposite directions.");
    }
  }

  private static List<Scan> unmirrored(List<Scan> named) {
    Scan second = named.get(1);
    if (second.overrides().isMirrored()) {
      named.set(1, second.mirrored(mirrorAxis(named.get(0), second)));
    }
    return named;
  }

  /** The second's phase-encoding axis or, if nothing gives that, the one that brings it nearest. */
  private static int mirrorAxis(Scan first, Scan second) {
    Regridding toSecond = Regridding.of(first.series(), second.series());
    PhaseEncoding ofFirst = first.direction();
    PhaseEncoding stated = ofFirst == null ? second.direction() : toSecond.apply(ofFirst);
    if (stated != null) {
      return stated.axis;
    }
    float[] model = Rows.finite(toSecond.bring(first.series().firstVolume()));
    double[] products = new double[2];
    for (int axis = 0; axis < products.length; axis++) {
      float[] flipped = Rows.finite(second.mirrored(axis).series().firstVolume());
      products[axis] =
          IntStream.range(0, model.length).mapToDouble(i -> (double) model[i] * flipped[i]).sum();
    }
    return products[0] > products[1] ? 0 : 1;
  }

  private void add(Scan file, BitSet volumes, int offset) {
    volumes.stream().forEach(volume -> scanOfVolume[offset + volume] = scans.size());
    scans.add(file.select(volumes));
  }

  private static Overrides overridesOf(List<Scan> named, int scan) {
    return scan < named.size() ? named.get(scan).overrides() : Overrides.NONE;
  }

  private static void refuseRepeats(List<Scan> files) {
    for (int i = 1; i < files.size(); i++) {
      Scan file = files.get(i);
      if (files.subList(0, i).stream().anyMatch(earlier -> earlier.origin.isSameAs(file.origin))) {
        throw InputException.of(
            Refusal.NOT_A_PAIR,
            file.name(),
            "the same file was given twice. Give two scans with opposite phase encoding or, if this one holds both, add %s.",
            Option.ACQPARAMS);
      }
    }
  }

  /** A table that the choice of volumes does not rest on is only warned of, if it is unusable. */
  private static Scan withUsableTable(Scan file, Remarks remarks) {
    try {
      remarks.addAll(file.gradients().remarks(file.name()));
      return file;
    } catch (InputException unusable) {
      Supplier<GradientTable> valuesAlone =
          () -> Gradients.read(file.origin.bval, null, file.series());
      GradientTable least =
          file.volumes() > 1 && file.overrides().volumes() == null && file.origin.converted == null
              ? valuesAlone.get()
              : Scan.unlessBroken(() -> valuesAlone.get());
      remarks.add(
          PairCause.TABLE_UNUSABLE.say("%s The results are without it.", unusable.remark()));
      return withUsableTable(file.with(least == null ? GradientTable.NONE : least), remarks);
    }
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
}
