package org.epiunwarp.job.series;

import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import org.epiunwarp.format.ScanFile;
import org.epiunwarp.format.text.GradientTable;
import org.epiunwarp.format.text.ImageKind;
import org.epiunwarp.format.text.Sidecar;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.PhaseEncoding;
import org.epiunwarp.scan.Series;
import org.epiunwarp.scan.SeriesView;
import org.epiunwarp.storage.ImageNames;

/** A series that is to be corrected, with what its companions say of it. */
public final class RawSeries {
  public final Series series;
  public final Sidecar sidecar;
  public final ImageKind kind;

  final GradientTable gradients;
  final String stem;

  /** The grid whose axes the sidecar names. */
  Geometry stored;

  boolean labels;

  /**
   * Takes the gradients along the axes of this series.
   *
   * @param stem the image's name, which may declare its kind
   */
  public RawSeries(Series series, Sidecar sidecar, GradientTable gradients, String stem) {
    this.gradients = gradients;
    this.stem = stem;
    this.series = series;
    this.sidecar = sidecar;
    kind = ImageKind.of(sidecar, stem);
    stored = series.geometry();
  }

  /** An image file with the gradient table beside it, which must be as long as the series. */
  public static RawSeries open(Path file, Sidecar sidecar) {
    return open(new ScanFile(file), sidecar);
  }

  public static RawSeries open(ScanFile scan, Sidecar sidecar) {
    Series series = scan.open();
    return new RawSeries(
        series, sidecar, GradientTable.beside(scan.image, series), ImageNames.stem(scan.image));
  }

  /**
   * Says that the series is a view of a file with this other grid, whose axes the sidecar names.
   */
  public RawSeries broughtFrom(Geometry grid) {
    stored = grid;
    return this;
  }

  /** Whether it is a mask or labels, which are stored as whole numbers if they are such. */
  public RawSeries labels(boolean on) {
    labels = on;
    return this;
  }

  /** Whether its values show anatomy, so that motion and polarity can be told from them. */
  public boolean showsAnatomy() {
    return !labels && (kind == ImageKind.MAGNITUDE || kind == ImageKind.DERIVED);
  }

  /** The first volume, or the first without diffusion weighting. */
  public float[] plainVolume() {
    BitSet first = new BitSet();
    first.set(Math.max(0, gradients.unweighted().nextSetBit(0)));
    return SeriesView.select(series, first).firstVolume();
  }

  /** The header's word, else the sidecar's, else the third axis as stored. */
  int sliceAxis() {
    int stated = series.header().sliceAxis();
    if (stated >= 0) {
      return stated;
    }
    List<String> texts = sidecar.texts("SliceEncodingDirection");
    int axis = texts.isEmpty() ? -1 : "ijk".indexOf(texts.get(0).charAt(0));
    return stored.restate(new PhaseEncoding(axis < 0 ? 2 : axis, 1), series.geometry()).axis;
  }
}
