package org.epiunwarp.job.folder;

import com.google.gson.JsonObject;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.epiunwarp.InputException;
import org.epiunwarp.job.plan.Candidate;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Spelling;
import org.epiunwarp.scan.PhaseEncoding;
import org.epiunwarp.scan.ReadoutTime;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.scan.Sidecar;

/** What a plan that the user can edit says of one series. An empty text leaves a matter open. */
public final class PlanRow {
  /** In the order of the constructor's arguments. */
  public static final List<String> COLUMNS =
      Collections.unmodifiableList(Arrays.asList("series", "direction", "readout", "field"));

  /** As a field, it leaves the series alone. */
  static final String NONE = "none";

  static final String FORWARD = "forward";
  static final String REVERSED = "reversed";

  private static final Pattern BLANK =
      Pattern.compile("(?i)|n/?a|#n/a|nan|null|auto|[-?\u2013\u2014]");

  /** A spreadsheet keeps fewer digits than a header has. */
  private static final double SAME_TIME = 1e-5;

  public final String series;

  /** Such as j+, j-, AP or forward; or j? for an axis whose polarity is unknown. */
  public final String direction;

  /** In seconds. */
  public final String readout;

  public final String field;

  public PlanRow(String series, String direction, String readout, String field) {
    this.series = series;
    this.direction = given(direction);
    this.readout = given(readout);
    this.field = given(field);
  }

  private static String given(String cell) {
    return BLANK.matcher(cell.trim()).matches() ? "" : cell.trim();
  }

  static PlanRow of(Candidate series, String field) {
    PhaseEncoding along = series.direction();
    int axis = along == null ? series.statedAxis() : along.axis;
    if (axis < 0 || series.isOfMap() || series.isStructural()) {
      return new PlanRow(series.name, "", "", field);
    }
    String direction =
        Spelling.STANDARD.axis(axis) + (along == null ? "?" : along.polarity > 0 ? "+" : "-");
    if (along != null && series.polarity() == Candidate.Polarity.RELATIVE) {
      direction = along.polarity > 0 ? FORWARD : REVERSED;
    }
    ReadoutTime time = Scan.unlessBroken(() -> series.scan.statedReadout(axis));
    return new PlanRow(
        series.name, direction, time == null ? "" : Numbers.text(time.seconds, 6), field);
  }

  public List<String> cells() {
    return Arrays.asList(series, direction, readout, field);
  }

  /** With only the direction and the time that differ from what the headers and names gave. */
  PlanRow changesFrom(PlanRow found, boolean signsRelative) {
    boolean sameTime =
        Math.abs(Numbers.parse(readout) / Numbers.parse(found.readout) - 1) < SAME_TIME;
    boolean sameWay = hasDirectionOf(found) && !(signsRelative && isRelative());
    return new PlanRow(series, sameWay ? "" : direction, sameTime ? "" : readout, field);
  }

  boolean hasDirectionOf(PlanRow found) {
    return direction.isEmpty() || direction.equalsIgnoreCase(found.direction);
  }

  private boolean isRelative() {
    return direction.equalsIgnoreCase(FORWARD) || direction.equalsIgnoreCase(REVERSED);
  }

  boolean leavesAlone() {
    return field.equalsIgnoreCase(NONE);
  }

  /** The scan, as if its sidecar said what this row does. */
  Scan amend(Scan scan) {
    if (direction.isEmpty() && readout.isEmpty()) {
      return scan;
    }
    String source = "The plan's row for " + series;
    JsonObject json = scan.sidecar().toJson();
    if (!direction.isEmpty()) {
      PhaseEncoding along = parsedDirection(source, scan);
      json.keySet().removeIf(key -> key.trim().matches("(?i)PhaseEncoding(Direction|Axis)"));
      json.addProperty(
          along.polarity == 0 ? "PhaseEncodingAxis" : "PhaseEncodingDirection", along.toString());
    }
    if (!readout.isEmpty()) {
      JsonObject typed = new JsonObject();
      typed.addProperty("TotalReadoutTime", readout);
      ReadoutTime time = Objects.requireNonNull(Sidecar.of(source, typed).readoutTime(0));
      json.keySet()
          .removeIf(
              key ->
                  key.trim()
                      .matches(
                          "(?i)(Estimated)?(TotalReadoutTime|EffectiveEchoSpacing)|ConversionSoftwareVersion"));
      json.addProperty("TotalReadoutTime", time.seconds);
    }
    return scan.with(Sidecar.of(series, json));
  }

  private PhaseEncoding parsedDirection(String source, Scan scan) {
    if (!isRelative()) {
      PhaseEncoding along =
          PhaseEncoding.parse(source, direction.replace("?", ""), scan.geometry());
      return direction.contains("?") ? new PhaseEncoding(along.axis, 0) : along;
    }
    PhaseEncoding stated = scan.statedDirection();
    if (stated == null) {
      throw InputException.of(
          Refusal.BAD_ENCODING,
          source,
          "\"%s\" needs an axis, and the header gives none. Write one with a sign, such as j+ or j-.",
          direction);
    }
    return new PhaseEncoding(stated.axis, direction.equalsIgnoreCase(FORWARD) ? 1 : -1);
  }
}
