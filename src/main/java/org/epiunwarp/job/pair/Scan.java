package org.epiunwarp.job.pair;

import java.nio.file.Path;
import java.util.BitSet;
import org.epiunwarp.format.text.AcqParams;
import org.epiunwarp.format.text.Gradients;
import org.epiunwarp.format.text.Sidecar;
import org.epiunwarp.remark.Option;
import org.epiunwarp.scan.PhaseEncoding;
import org.epiunwarp.scan.ReadoutTime;
import org.epiunwarp.scan.Reorientation;
import org.epiunwarp.scan.Series;
import org.epiunwarp.scan.SeriesView;
import org.jspecify.annotations.Nullable;

/** One direction's volumes, and what their files say of them, all on the first scan's grid. */
public final class Scan {
  public final ScanRequest request;
  public final Series series;

  /** Which of the file's volumes these are: all, unless it holds both directions. */
  public final BitSet share;

  /** The volumes of {@link #series} to estimate from. */
  public final BitSet chosen;

  private final Series stored;
  private final Reorientation reorientation;
  private final Sidecar sidecar;
  private final @Nullable AcqParams row;

  Scan(
      ScanRequest request,
      Option volumesOption,
      Series stored,
      Reorientation reorientation,
      BitSet share,
      @Nullable AcqParams row) {
    this.request = request;
    this.stored = stored;
    this.reorientation = reorientation;
    this.share = share;
    this.row = row;
    series = reorientation.apply(SeriesView.select(stored, share));
    sidecar =
        row != null
            ? Sidecar.EMPTY
            : request.sidecar != null ? request.sidecar : Sidecar.beside(request.file);
    Path bval = bval();
    if (request.volumes != null) {
      chosen = VolumeChoice.parse(volumesOption, request.volumes, series.volumes());
    } else if (bval != null && series.volumes() > 1) {
      chosen = VolumeChoice.unweighted(bval, bValues(bval), volumesOption);
    } else {
      chosen = VolumeChoice.all(series.volumes());
    }
  }

  @Nullable Path bval() {
    return request.bval != null || request.open != null
        ? request.bval
        : Gradients.bvalBeside(request.file);
  }

  double[] bValues(Path bval) {
    double[] values = Gradients.readValues(bval, stored.volumes());
    return share.stream().mapToDouble(volume -> values[volume]).toArray();
  }

  double[][] diffusionDirections(Path bvec) {
    double[][] directions = Gradients.readDirections(bvec, stored.volumes(), stored.geometry());
    return share.stream()
        .mapToObj(volume -> reorientation.apply(directions[volume]))
        .toArray(double[][]::new);
  }

  @Nullable PhaseEncoding statedEncoding() {
    PhaseEncoding stated = row != null ? row.encoding : sidecar.phaseEncoding(stored.geometry());
    return stated == null ? null : reorientation.apply(stated);
  }

  @Nullable ReadoutTime statedReadout(int axis) {
    return row != null ? row.readout : sidecar.readoutTime(series.geometry().size(axis));
  }

  float[] meanOfChosen() {
    int count = chosen.cardinality();
    try (Series.Reader reader = SeriesView.select(series, chosen).open()) {
      float[] mean = reader.read(new float[series.geometry().voxels()]);
      float[] next = new float[count > 1 ? mean.length : 0];
      for (int seen = 2; seen <= count; seen++) {
        reader.read(next);
        for (int i = 0; i < mean.length; i++) {
          mean[i] += (next[i] - mean[i]) / seen;
        }
      }
      return mean;
    }
  }
}
