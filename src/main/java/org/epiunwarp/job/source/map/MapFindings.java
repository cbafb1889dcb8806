package org.epiunwarp.job.source.map;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.List;
import org.epiunwarp.engine.map.MapEstimate;
import org.epiunwarp.job.source.Field;
import org.epiunwarp.job.source.FieldRecord;
import org.epiunwarp.job.source.Findings;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.scan.Scan;

/** What a {@link GradientEchoMap} shows, in Hz on the map's own grid. */
public final class MapFindings extends Findings {
  public final List<Scan> images;
  public final MapEstimate estimate;

  MapFindings(List<Scan> images, Reading reading, MapEstimate estimate, Remarks remarks) {
    super(
        new Field("the field", reading.grid, estimate.field, null, () -> reading.magnitude),
        remarks);
    ofMap = true;
    this.images = images;
    this.estimate = estimate;
  }

  @Override
  public void addTo(JsonObject report) {
    FieldRecord.addMapTo(report);
    JsonArray files = new JsonArray();
    images.forEach(
        image -> files.add(image.origin.isFile() ? image.origin.location() : image.name()));
    JsonObject inputs = new JsonObject();
    inputs.add("fieldmap", files);
    report.add("inputs", inputs);
    report.addProperty("noise_hz", estimate.noise);
  }
}
