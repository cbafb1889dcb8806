package org.epiunwarp.job.source;

import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.List;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.Scan;

/** What a {@link FieldSource} found. A source with more to tell extends it. */
public class Findings {
  public final Field field;

  /** What was assumed, and why to doubt the field. */
  public final Remarks remarks;

  /**
   * The warnings that an earlier job gave with the field. Each series' page and sidecar has them.
   */
  public final List<Remark> earlierWarnings = new ArrayList<>();

  /** Whether the field is that of a gradient-echo map. */
  public boolean ofMap;

  public Findings(Field field, Remarks remarks) {
    this.field = field;
    this.remarks = remarks;
  }

  /** For a series that is only realigned. */
  public static Findings none(Geometry grid) {
    return new Findings(Field.none(grid), new Remarks());
  }

  /** Adds the source's part of report.json. */
  public void addTo(JsonObject report) {
    if (field.acquisition != null) {
      FieldRecord.addTo(report, field.acquisition);
    }
  }

  /** A scan as the report names it. */
  protected static JsonObject input(Scan scan) {
    JsonObject input = new JsonObject();
    if (scan.origin.isFile()) {
      input.addProperty("file", scan.origin.location());
    } else {
      input.addProperty("title", scan.name());
    }
    if (scan.origin.converted != null) {
      input.addProperty("series", scan.origin.title);
    }
    input.addProperty("volumes", scan.volumes());
    return input;
  }
}
