package org.epiunwarp.job.source;

import com.google.gson.JsonObject;
import org.epiunwarp.remark.Remarks;

/** What a {@link FieldSource} found. A source with more to tell extends it. */
public class Findings {
  public final Field field;

  /** What was assumed, and why to doubt the field. */
  public final Remarks remarks;

  public Findings(Field field, Remarks remarks) {
    this.field = field;
    this.remarks = remarks;
  }

  /** Adds the source's part of report.json. */
  public void addTo(JsonObject report) {
    if (field.acquisition != null) {
      FieldRecord.addTo(report, field.acquisition);
    }
  }
}
