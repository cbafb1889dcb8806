package org.epiunwarp.job.source.reversed;

import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.math.BigDecimal;
import java.util.Arrays;
import org.epiunwarp.engine.field.Solution;
import org.epiunwarp.format.text.JsonFiles;
import org.epiunwarp.job.source.Acquisition;
import org.epiunwarp.job.source.Field;
import org.epiunwarp.job.source.Findings;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.scan.ScanNames;
import org.epiunwarp.settings.Setting;
import org.epiunwarp.settings.Settings;

/** What {@link ReversedScans} found. */
public final class PairFindings extends Findings {
  public final ReversedScans pair;
  public final Solution solution;

  /** The field's, with each scan's pose. */
  public final Acquisition acquisition;

  PairFindings(ReversedScans pair, Solution solution, Acquisition acquisition) {
    super(
        new Field(
            "the field",
            pair.geometry,
            solution.displacement,
            acquisition,
            () -> solution.combined),
        pair.remarks);
    this.pair = pair;
    this.solution = solution;
    this.acquisition = acquisition;
  }

  @Override
  public void addTo(JsonObject report) {
    super.addTo(report);
    JsonObject inputs = new JsonObject();
    for (int number = 0; number < pair.scans.size(); number++) {
      Scan scan = pair.scans.get(number);
      JsonObject input = input(scan);
      input.add("volumes_used", JsonFiles.array(pair.used(number).stream()));
      inputs.add(ScanNames.of(number), input);
      if (scan.origin.converted != null) {
        scan.origin
            .converted
            .converter()
            .ifPresent(version -> report.addProperty("dcm2niix_version", version));
      } else if (!scan.origin.isFile()) {
        // ImageJ has converted it already, if it was DICOM.
        scan.sidecar()
            .texts("ConversionSoftwareVersion")
            .forEach(version -> report.addProperty("dcm2niix_version", version));
      }
    }
    inputs.add("size", JsonFiles.array(Arrays.stream(pair.geometry.size())));
    inputs.add("voxel_size_mm", JsonFiles.array(pair.geometry.spacing()));
    report.add("inputs", inputs);
    report.add("settings", settings(solution.facts.settings));
    JsonObject weights = new JsonObject();
    solution.facts.weights.forEach(weights::addProperty);
    report.add("weights", weights);
    report.addProperty("gain", solution.facts.gain);
    report.addProperty("shading_percent", 100 * solution.facts.differences.shading);
    report.addProperty("contrast_percent", 100 * solution.facts.differences.contrast);
    report.addProperty("ssd_reduction_percent", solution.ssdReductionPercent());
    report.addProperty("ncc_before", solution.before.correlation);
    report.addProperty("ncc_after", solution.after.correlation);
    report.addProperty("iterations", solution.history.size());
    report.addProperty("solve_seconds", solution.facts.seconds);
  }

  private static JsonObject settings(Settings settings) {
    JsonObject json = new JsonObject();
    for (Setting<?> setting : Setting.all()) {
      String text = settings.text(setting);
      boolean number = settings.find(setting).orElse(null) instanceof Number;
      json.add(
          setting.key(),
          number ? new JsonPrimitive(new BigDecimal(text)) : new JsonPrimitive(text));
    }
    return json;
  }
}
