package org.epiunwarp.job.plan.run;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.ArrayList;
import java.util.List;
import org.epiunwarp.format.text.RemarkJson;
import org.epiunwarp.remark.Cause;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.remark.Severity;
import org.epiunwarp.remark.Spelling;
import org.jspecify.annotations.Nullable;

/** Remarks that outlive their run in a JSON file, with their codes. */
public final class StoredRemarks {
  private StoredRemarks() {}

  static JsonElement coded(Remarks remarks) {
    JsonObject report = new JsonObject();
    RemarkJson.addTo(report, remarks);
    return report.get("remarks");
  }

  /** Reads the array "remarks" of {@link RemarkJson}, and passes over what is damaged. */
  public static List<Remark> read(@Nullable JsonElement coded) {
    List<Remark> remarks = new ArrayList<>();
    for (JsonElement entry : coded instanceof JsonArray ? (JsonArray) coded : new JsonArray()) {
      JsonObject json = entry.isJsonObject() ? entry.getAsJsonObject() : new JsonObject();
      for (Severity severity : Severity.values()) {
        if (severity.name().equalsIgnoreCase(text(json, "severity"))) {
          remarks.add(restored(json, new StoredCause(text(json, "code"), severity)));
        }
      }
    }
    return remarks;
  }

  /** A remark of which only the text was kept, as version 0.1 did. */
  public static Remark uncoded(Severity severity, String text) {
    return new StoredCause("uncoded", severity).say(text);
  }

  private static Remark restored(JsonObject json, Cause cause) {
    String text = text(json, "text");
    String subject = text(json, "subject");
    boolean hasSubject = !subject.isEmpty() && text.startsWith(subject + ": ");
    String words = hasSubject ? text.substring(subject.length() + 2) : text;
    Remark remark = cause.say(words);
    for (Option option : Option.values()) {
      String flag = option.spelt(Spelling.STANDARD);
      int at = words.lastIndexOf(flag);
      if (at >= 0 && flag.equals(text(json, "option"))) {
        remark =
            cause.say(
                "%s%s%s", words.substring(0, at), option, words.substring(at + flag.length()));
      }
    }
    return hasSubject ? remark.about(subject) : remark;
  }

  private static String text(JsonObject json, String key) {
    return json.get(key) instanceof JsonPrimitive ? json.get(key).getAsString() : "";
  }

  private static final class StoredCause implements Cause {
    private final String code;
    private final Severity severity;

    StoredCause(String code, Severity severity) {
      this.code = code;
      this.severity = severity;
    }

    @Override
    public String name() {
      return code;
    }

    @Override
    public Severity severity() {
      return severity;
    }
  }
}
