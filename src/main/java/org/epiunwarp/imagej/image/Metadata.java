package org.epiunwarp.imagej.image;

import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import ij.ImagePlus;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.epiunwarp.InputException;
import org.epiunwarp.format.text.Gradients;
import org.epiunwarp.format.text.JsonFiles;
import org.epiunwarp.format.text.Sidecars;
import org.epiunwarp.format.text.TextFiles;
import org.epiunwarp.job.source.Acquisition;
import org.epiunwarp.job.source.FieldRecord;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.GeometryText;
import org.epiunwarp.scan.GradientTable;
import org.epiunwarp.scan.Header;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.scan.Series;
import org.epiunwarp.scan.Sidecar;
import org.epiunwarp.storage.ImageNames;
import org.epiunwarp.storage.TemporaryFolder;
import org.jspecify.annotations.Nullable;

/**
 * What ImageJ has no place for: a scan's affine, sidecar and diffusion table, and a field map's
 * record. They travel as image properties, which Duplicate and ImageJ's TIFF files keep.
 */
public final class Metadata {
  public static final Metadata NONE = new Metadata(Sidecar.EMPTY, null, null, null);

  private static final String GEOMETRY = "epiunwarp.geometry";
  private static final String SIDECAR = "epiunwarp.sidecar";
  private static final String BVAL = "epiunwarp.bval";
  private static final String BVEC = "epiunwarp.bvec";
  private static final String READING = "epiunwarp.reading";
  private static final String FIELD = "epiunwarp.field";

  public final Sidecar sidecar;

  /** The text of the .bval file. */
  public final @Nullable String bval;

  public final @Nullable String bvec;

  /** How a field map was estimated. */
  public final @Nullable Acquisition record;

  /** What reading the scan gave to say. This and the header stay with the one image. */
  public final List<Remark> remarks;

  final Header header;

  public Metadata(
      Sidecar sidecar, @Nullable String bval, @Nullable String bvec, @Nullable Acquisition record) {
    this(sidecar, bval, bvec, record, Header.EMPTY, Collections.emptyList());
  }

  private Metadata(
      Sidecar sidecar,
      @Nullable String bval,
      @Nullable String bvec,
      @Nullable Acquisition record,
      Header header,
      List<Remark> remarks) {
    this.header = header;
    this.remarks = remarks;
    this.sidecar = sidecar;
    this.bval = bval;
    this.bvec = bvec;
    this.record = record;
  }

  public static Metadata beside(Path file) {
    Path bval = Gradients.bvalBeside(file);
    Path bvec = Gradients.bvecBeside(file);
    return new Metadata(
        Sidecars.beside(file),
        bval == null ? null : TextFiles.read(bval),
        bvec == null ? null : TextFiles.read(bvec),
        null);
  }

  static Metadata of(Scan scan) {
    return new Metadata(scan.sidecar(), null, null, null)
        .with(scan.gradients(), scan.geometry())
        .read(scan.series().header(), scan.origin.remarks());
  }

  /** With whichever halves of a table there are in place of its own. */
  private Metadata with(GradientTable table, Geometry geometry) {
    double[] values = table.writtenValues();
    double[][] directions = table.directions();
    return new Metadata(
        sidecar,
        values == null ? bval : Gradients.textOf(values),
        directions == null ? bvec : Gradients.textOf(directions, geometry),
        record,
        header,
        remarks);
  }

  /** The geometry that an image had when it was given its metadata. */
  public static @Nullable Geometry geometryOf(ImagePlus image) {
    String text = image.getProp(GEOMETRY);
    return text == null ? null : GeometryText.parse(text);
  }

  public static Metadata attachedTo(ImagePlus image) {
    String sidecar = image.getProp(SIDECAR);
    String field = image.getProp(FIELD);
    Object kept = image.getProperty(READING);
    Metadata reading = kept instanceof Metadata ? (Metadata) kept : NONE;
    try {
      return new Metadata(
          sidecar == null ? Sidecar.EMPTY : Sidecar.of(image.getTitle(), object(sidecar)),
          image.getProp(BVAL),
          image.getProp(BVEC),
          field == null ? null : FieldRecord.parse(object(field)),
          reading.header,
          reading.remarks);
    } catch (JsonParseException | IllegalStateException e) {
      throw new InputException(
              Refusal.BAD_IMAGE.say(
                  image.getTitle()
                      + ": its \"epiunwarp\" properties are damaged. Open the scan again."))
          .causedBy(e);
    }
  }

  private static JsonObject object(String json) {
    return JsonParser.parseString(json).getAsJsonObject();
  }

  void attachTo(ImagePlus image, Geometry geometry) {
    image.setProp(GEOMETRY, GeometryText.format(geometry));
    image.setProp(SIDECAR, sidecar.toJson().toString());
    image.setProp(BVAL, bval);
    image.setProp(BVEC, bvec);
    image.setProperty(READING, this);
    if (record != null) {
      image.setProp(FIELD, FieldRecord.toJson(record).toString());
    }
  }

  /** Whether the table has a row for each of so many volumes. */
  boolean hasBValuesFor(int volumes) {
    return bval != null && bval.trim().split("[\\s,;]+").length == volumes;
  }

  Metadata read(Header withHeader, List<Remark> withRemarks) {
    return new Metadata(sidecar, bval, bvec, record, withHeader, withRemarks);
  }

  /** The same for a scan whose rows are stored in the opposite order. */
  Metadata withRowsReversed(String source) {
    JsonObject values = sidecar.toJson();
    String direction = sidecar.text("PhaseEncodingDirection");
    if (direction != null && direction.startsWith("j")) {
      values.addProperty("PhaseEncodingDirection", direction.equals("j") ? "j-" : "j");
    } else if (direction == null) {
      // So the field has the sign that the converted file gives it.
      values.addProperty(Acquisition.ASSUMED_DIRECTION, "j-");
    }
    return new Metadata(
        Sidecar.of(source, values),
        bval,
        bvec == null ? null : rowsReversed(bvec),
        record,
        header,
        remarks);
  }

  /** The grid changes hands too, and by FSL's convention that negates x. */
  private static String rowsReversed(String bvec) {
    String[] axes = bvec.trim().split("\\R", -1);
    for (int axis = 0; axis < 2; axis++) {
      axes[axis] =
          Stream.of(axes[axis].trim().split("\\s+"))
              .map(word -> Numbers.text(-Numbers.parse(word), 9))
              .collect(Collectors.joining(" "));
    }
    return String.join("\n", axes) + "\n";
  }

  /** Writes the sidecar and the gradient table that there are, under an image's name. */
  public void writeBeside(Path image) {
    String stem = ImageNames.stem(image);
    if (sidecar.toJson().size() > 0) {
      JsonFiles.write(image.resolveSibling(stem + ".json"), sidecar.toJson());
    }
    if (bval != null) {
      TextFiles.write(image.resolveSibling(stem + ".bval"), bval);
    }
    if (bvec != null) {
      TextFiles.write(image.resolveSibling(stem + ".bvec"), bvec);
    }
  }

  /** The table, read as files are, in whatever form it came. */
  public GradientTable gradients(Series series) {
    if (bval == null && bvec == null) {
      return GradientTable.NONE;
    }
    try (TemporaryFolder folder = new TemporaryFolder()) {
      Path image = folder.path.resolve("series.nii");
      writeBeside(image);
      return Gradients.beside(image, series);
    } catch (InputException e) {
      throw InputException.of(
              Refusal.BAD_TABLE,
              series.name(),
              "its gradient table cannot be used: %s",
              e.remark().withoutSubject())
          .causedBy(e);
    }
  }
}
