package org.epiunwarp.job.bids;

import java.nio.file.Path;
import org.epiunwarp.format.Images;
import org.epiunwarp.format.text.Sidecar;
import org.epiunwarp.job.pair.ScanRequest;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.PhaseEncoding;
import org.epiunwarp.scan.Reorientation;
import org.epiunwarp.scan.Series;
import org.epiunwarp.storage.ImageNames;
import org.jspecify.annotations.Nullable;

/** An echo-planar image of a dataset, with the metadata that it inherits. */
final class BidsImage {
  final Path file;

  /** From the dataset's root, with forward slashes. */
  final String path;

  final BidsName name;
  final Series series;
  final Sidecar sidecar;
  final @Nullable Path bval;
  final @Nullable Path bvec;

  /** Null unless the polarity is known too. */
  final @Nullable PhaseEncoding direction;

  /** Whether the polarity had to be read from the name's {@code dir} label. */
  final boolean directionFromName;

  private @Nullable String fingerprint;

  BidsImage(Path file, String path, Sidecar sidecar, @Nullable Path bval, @Nullable Path bvec) {
    this.file = file;
    this.path = path;
    this.sidecar = sidecar;
    this.bval = bval;
    this.bvec = bvec;
    name = new BidsName(ImageNames.stem(file));
    series = Images.open(file);
    PhaseEncoding stated = sidecar.phaseEncoding(series.geometry());
    boolean complete = stated != null && stated.polarity != 0;
    direction = complete ? stated : labelled(stated);
    directionFromName = !complete && direction != null;
  }

  /** Philips, Canon and UIH sidecars give the axis alone. */
  private @Nullable PhaseEncoding labelled(@Nullable PhaseEncoding stated) {
    String label = name.get("dir");
    if (!label.matches("(?i)AP|PA|LR|RL|IS|SI") || !series.geometry().isOriented()) {
      return null;
    }
    PhaseEncoding labelled = PhaseEncoding.parse(path, label, series.geometry());
    return stated == null || stated.axis == labelled.axis ? labelled : null;
  }

  /** Such as {@code sub-01/ses-1/func}. */
  String folder() {
    return path.substring(0, path.lastIndexOf('/'));
  }

  /** Such as {@code sub-01/ses-1}, or {@code sub-01} where there are no sessions. */
  String session() {
    return folder().substring(0, folder().lastIndexOf('/'));
  }

  boolean isFieldMap() {
    return folder().endsWith("/fmap");
  }

  /** What the echoes of a run and its single-band reference have in common. */
  String run() {
    return folder() + "/" + name.without("echo", "part");
  }

  boolean sharesGrid(BidsImage other) {
    return Reorientation.find(other.series.geometry(), series.geometry()) != null;
  }

  /** Compares the directions in the scanner, since the two may be stored in different orders. */
  boolean opposes(BidsImage other) {
    if (direction == null || other.direction == null) {
      return false;
    }
    Geometry grid = series.geometry();
    Geometry otherGrid = other.series.geometry();
    double cosine = 0;
    for (int row = 0; row < 3; row++) {
      cosine +=
          grid.affine().get(row, direction.axis)
              * otherGrid.affine().get(row, other.direction.axis);
    }
    cosine /= grid.spacing()[direction.axis] * otherGrid.spacing()[other.direction.axis];
    return cosine * direction.polarity * other.direction.polarity < -Math.sqrt(0.5);
  }

  ScanRequest request() {
    return new ScanRequest(file).sidecar(sidecar).bval(bval);
  }

  /** Changes with the image or its metadata, but not when the dataset is copied or moved. */
  String fingerprint() {
    if (fingerprint == null) {
      fingerprint =
          Fingerprint.of(
              path,
              Fingerprint.ofFile(file),
              sidecar.toJson().toString(),
              bval == null ? "" : Fingerprint.ofFile(bval),
              bvec == null ? "" : Fingerprint.ofFile(bvec));
    }
    return fingerprint;
  }

  @Override
  public String toString() {
    return path + " (" + (direction == null ? "direction unknown" : direction) + ")";
  }
}
