package org.epiunwarp.imagej.image;

import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import ij.ImagePlus;
import java.nio.file.Path;
import org.epiunwarp.InputException;
import org.epiunwarp.format.text.Gradients;
import org.epiunwarp.format.text.Sidecar;
import org.epiunwarp.format.text.TextFiles;
import org.epiunwarp.job.correct.FieldRecord;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.GeometryText;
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
  private static final String FIELD = "epiunwarp.field";

  public final Sidecar sidecar;

  /** The text of the .bval file. */
  public final @Nullable String bval;

  public final @Nullable String bvec;

  /** How a field map was estimated. */
  public final @Nullable FieldRecord record;

  public Metadata(
      Sidecar sidecar, @Nullable String bval, @Nullable String bvec, @Nullable FieldRecord record) {
    this.sidecar = sidecar;
    this.bval = bval;
    this.bvec = bvec;
    this.record = record;
  }

  public static Metadata beside(Path file) {
    Path bval = Gradients.bvalBeside(file);
    Path bvec = Gradients.bvecBeside(file);
    return new Metadata(
        Sidecar.beside(file),
        bval == null ? null : TextFiles.read(bval),
        bvec == null ? null : TextFiles.read(bvec),
        null);
  }

  /** The geometry that an image had when it was given its metadata. */
  public static @Nullable Geometry geometryOf(ImagePlus image) {
    String text = image.getProp(GEOMETRY);
    return text == null ? null : GeometryText.parse(text);
  }

  static Metadata attachedTo(ImagePlus image) {
    String sidecar = image.getProp(SIDECAR);
    String field = image.getProp(FIELD);
    try {
      return new Metadata(
          sidecar == null ? Sidecar.EMPTY : Sidecar.of(image.getTitle(), object(sidecar)),
          image.getProp(BVAL),
          image.getProp(BVEC),
          field == null ? null : FieldRecord.parse(object(field)));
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
    if (record != null) {
      JsonObject report = new JsonObject();
      record.addTo(report);
      image.setProp(FIELD, report.get("field").toString());
    }
  }

  /** The b-values as written, or none. */
  String[] bValues() {
    return bval == null ? new String[0] : bval.trim().split("[\\s,;]+");
  }
}
