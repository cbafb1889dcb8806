package org.epiunwarp.format.text;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.Locale;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.remark.Severity;
import org.epiunwarp.remark.Spelling;

/** Remarks in a JSON report: as text for people, and as codes for scripts. */
public final class RemarkJson {
  private RemarkJson() {}

  public static void addTo(JsonObject report, Remarks remarks) {
    report.add("warnings", texts(remarks, Severity.WARNING));
    report.add("notes", texts(remarks, Severity.NOTE));
    JsonArray coded = new JsonArray();
    remarks.all().forEach(remark -> coded.add(of(remark)));
    report.add("remarks", coded);
  }

  public static JsonArray texts(Remarks remarks, Severity severity) {
    return JsonFiles.array(remarks.texts(severity, Spelling.STANDARD));
  }

  private static JsonObject of(Remark remark) {
    JsonObject json = new JsonObject();
    json.addProperty("code", remark.cause.code());
    json.addProperty("severity", remark.severity().name().toLowerCase(Locale.ROOT));
    remark.subject().ifPresent(subject -> json.addProperty("subject", subject.toString()));
    remark
        .remedy()
        .ifPresent(option -> json.addProperty("option", option.spelt(Spelling.STANDARD)));
    json.addProperty("text", remark.toString());
    return json;
  }
}
