package org.epiunwarp.job.correct;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.math.BigDecimal;
import org.epiunwarp.Correction;
import org.epiunwarp.format.ScanFile;
import org.epiunwarp.format.text.RemarkJson;
import org.epiunwarp.job.StageClock;
import org.epiunwarp.job.Version;
import org.epiunwarp.job.pair.Scan;
import org.epiunwarp.job.pair.ScanPair;
import org.epiunwarp.scan.ScanNames;
import org.epiunwarp.settings.Setting;
import org.epiunwarp.settings.Settings;

/** The content of report.json. */
final class JsonReport {
  private JsonReport() {}

  static JsonObject of(ScanPair pair, Correction correction, StageClock clock) {
    JsonObject report = new JsonObject();
    report.addProperty("version", Version.NUMBER);
    new FieldRecord(pair.acquisition, correction).addTo(report);
    JsonObject inputs = new JsonObject();
    for (int scan = 0; scan < pair.scans.all.size(); scan++) {
      inputs.add(ScanNames.of(scan), input(pair.scans.all.get(scan)));
      ScanFile source = pair.scans.all.get(scan).request.source;
      if (source != null && source.converted != null) {
        report.addProperty("dcm2niix_version", source.converted.converter);
      } else if (source == null) {
        // ImageJ has converted it already, if it was DICOM.
        pair.scans
            .all
            .get(scan)
            .sidecar
            .texts("ConversionSoftwareVersion")
            .forEach(version -> report.addProperty("dcm2niix_version", version));
      }
    }
    JsonArray size = new JsonArray();
    for (int length : pair.geometry.size()) {
      size.add(length);
    }
    inputs.add("size", size);
    inputs.add("voxel_size_mm", FieldRecord.array(pair.geometry.spacing()));
    report.add("inputs", inputs);
    report.add("settings", settings(correction.settings()));
    JsonObject weights = new JsonObject();
    correction.weights().forEach(weights::addProperty);
    report.add("weights", weights);
    report.addProperty("gain", correction.gain());
    report.addProperty("ssd_reduction_percent", correction.ssdReductionPercent());
    report.addProperty("ncc_before", correction.nccBefore());
    report.addProperty("ncc_after", correction.nccAfter());
    report.addProperty("iterations", correction.history().size());
    report.addProperty("solve_seconds", correction.solveSeconds());
    report.add("stage_seconds", clock.seconds());
    RemarkJson.addTo(report, pair.remarks);
    return report;
  }

  private static JsonObject input(Scan scan) {
    JsonObject input = new JsonObject();
    ScanFile source = scan.request.source;
    if (source == null) {
      input.addProperty("title", scan.name());
    } else {
      input.addProperty("file", source.location());
      if (source.converted != null) {
        input.addProperty("series", source.converted.name);
      }
    }
    input.addProperty("volumes", scan.series.volumes());
    JsonArray chosen = new JsonArray();
    for (int volume = 0; volume < scan.series.volumes(); volume++) {
      if (scan.chosen.get(volume)) {
        chosen.add(volume);
      }
    }
    input.add("volumes_used", chosen);
    return input;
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
