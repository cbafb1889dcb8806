package org.epiunwarp.format;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import org.epiunwarp.format.dicom.ConvertedSeries;
import org.epiunwarp.format.text.Sidecar;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.scan.Series;
import org.epiunwarp.scan.SeriesView;
import org.jspecify.annotations.Nullable;

/** A scan as the user named it, and the image file that holds it, which may be a converted one. */
public final class ScanFile {
  public final Path named;

  /** Has any sidecar and gradient table beside it. */
  public final Path image;

  public final @Nullable ConvertedSeries converted;

  /** A NIfTI or TIFF file. */
  public ScanFile(Path image) {
    named = image;
    this.image = image;
    converted = null;
  }

  public ScanFile(Path named, ConvertedSeries converted) {
    this.named = named;
    image = converted.image;
    this.converted = converted;
  }

  public Series open() {
    Series series = Images.open(image);
    return converted == null ? series : SeriesView.named(series, converted.name);
  }

  public Sidecar sidecar() {
    return converted == null ? Sidecar.beside(image) : converted.sidecar;
  }

  /** A short name for a page. */
  public String title() {
    return converted == null ? String.valueOf(named.getFileName()) : converted.name;
  }

  /** The whole path for a report. Exports are often named after the patient, who is left out. */
  public String location() {
    String path = named.toAbsolutePath().toString();
    return converted == null ? path : converted.anonymous(path);
  }

  /** What there is to say of its conversion. */
  public List<Remark> remarks() {
    return converted == null ? Collections.emptyList() : converted.remarks();
  }
}
