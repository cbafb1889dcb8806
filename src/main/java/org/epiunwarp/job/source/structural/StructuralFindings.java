package org.epiunwarp.job.source.structural;

import com.google.gson.JsonObject;
import org.epiunwarp.engine.structural.StructuralEstimate;
import org.epiunwarp.job.source.Field;
import org.epiunwarp.job.source.Findings;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.scan.ScanNames;

/** What a {@link StructuralScan} shows, on the grid of the scan that it corrects. */
public final class StructuralFindings extends Findings {
  public final Scan scan;
  public final Scan structural;

  /** The image that the field was fitted to, uncorrected. */
  public final float[] mean;

  public final StructuralEstimate estimate;

  StructuralFindings(
      Field field,
      Scan scan,
      Scan structural,
      float[] mean,
      StructuralEstimate estimate,
      Remarks remarks) {
    super(field, remarks);
    this.scan = scan;
    this.structural = structural;
    this.mean = mean;
    this.estimate = estimate;
  }

  @Override
  public void addTo(JsonObject report) {
    super.addTo(report);
    JsonObject inputs = new JsonObject();
    inputs.add(ScanNames.of(0), input(scan));
    inputs.add("structural", input(structural));
    report.add("inputs", inputs);
    report.addProperty("likeness", estimate.likeness);
    report.addProperty("field_kept", estimate.kept);
  }
}
