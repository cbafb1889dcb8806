package org.epiunwarp.job.bids;

import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.epiunwarp.InputException;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.format.text.Csv;
import org.epiunwarp.format.text.JsonFiles;
import org.epiunwarp.format.text.TextFiles;
import org.epiunwarp.job.ResultFiles;
import org.epiunwarp.job.plan.run.Claim;
import org.epiunwarp.job.plan.run.Ledger;
import org.epiunwarp.job.source.Acquisition;
import org.epiunwarp.job.source.FieldRecord;
import org.epiunwarp.remark.Cause;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.remark.Severity;
import org.epiunwarp.report.Html;

/** One table and one page for a study, with a row for each subject and the worst first. */
final class GroupReport {
  private final Derivatives out;
  private final List<Row> rows = new ArrayList<>();

  /** A subject, with the worst figure that any of its fields has. NaN stands for none. */
  private static final class Row {
    final SubjectStatus subject;
    double correlation = Double.NaN;
    double reduction = Double.NaN;
    double shift = Double.NaN;
    double turn = Double.NaN;

    Row(SubjectStatus subject) {
      this.subject = subject;
    }

    void add(Path results) {
      if (FieldRecord.isOfMap(results)) {
        return;
      }
      Acquisition scans = FieldRecord.read(results);
      if (scans.ofStructural) {
        return;
      }
      RigidMotion motion = scans.pose(1);
      JsonObject report = JsonFiles.read(results.resolve(ResultFiles.REPORT));
      correlation = lower(correlation, number(report, "ncc_after"));
      reduction = lower(reduction, number(report, "ssd_reduction_percent"));
      shift = -lower(-shift, -motion.distance());
      turn = -lower(-turn, -motion.degrees());
    }

    private static double lower(double known, double value) {
      return Double.isNaN(known) || value < known ? value : known;
    }

    private static double number(JsonObject report, String key) {
      return report.get(key) instanceof JsonPrimitive ? report.get(key).getAsDouble() : Double.NaN;
    }

    double[] figures() {
      return new double[] {correlation, reduction, shift, turn};
    }

    /** Of its errors and warnings, so that a cohort can be sorted by cause. */
    String codes() {
      return subject.remarks.causes().stream()
          .filter(cause -> cause.severity() != Severity.NOTE)
          .map(Cause::code)
          .distinct()
          .collect(Collectors.joining(" "));
    }

    List<String> messages() {
      List<String> messages = new ArrayList<>(subject.texts(Severity.REFUSAL));
      messages.addAll(subject.texts(Severity.WARNING));
      if (subject.status() == SubjectStatus.Status.UNFINISHED) {
        messages.add("The participant level has not been run, or was stopped. Run it again.");
      }
      return messages;
    }
  }

  GroupReport(Derivatives out, List<String> labels) {
    this.out = out;
    for (String label : labels) {
      Row row = new Row(new SubjectStatus(label, out));
      for (String field : row.subject.fields) {
        try {
          row.add(out.root.resolve(Derivatives.resultsOf(label, field)));
        } catch (InputException e) {
          row.subject.remarks.add(e.remark());
        }
      }
      rows.add(row);
    }
    rows.sort(
        Comparator.<Row, SubjectStatus.Status>comparing(row -> row.subject.status())
            .thenComparingDouble(row -> row.correlation));
  }

  /** Such as "12 subjects: 1 failed, 11 ok". */
  String summary() {
    return summary(rows.stream().map(row -> row.subject).collect(Collectors.toList()));
  }

  static String summary(List<SubjectStatus> subjects) {
    StringJoiner counts =
        new StringJoiner(", ", Numbers.count(subjects.size(), "subject") + ": ", "");
    for (SubjectStatus.Status status : SubjectStatus.Status.values()) {
      long count = subjects.stream().filter(subject -> subject.status() == status).count();
      if (count > 0) {
        counts.add(count + (status == SubjectStatus.Status.WARNINGS ? " with " : " ") + status);
      }
    }
    return counts.toString();
  }

  void write(Ledger ledger) {
    ledger.write(
        out.root,
        Arrays.asList(Derivatives.TABLE, Derivatives.PAGE),
        Claim.GENERAL,
        output -> {
          table().write(output.file(Derivatives.TABLE));
          TextFiles.write(output.file(Derivatives.PAGE), page());
        });
  }

  private Csv table() {
    Csv table = Csv.tabSeparated();
    table.row(
        "participant_id",
        "status",
        "fields",
        "runs_corrected",
        "ncc_after",
        "ssd_reduction_percent",
        "motion_mm",
        "motion_degrees",
        "messages",
        "codes");
    for (Row row : rows) {
      SubjectStatus subject = row.subject;
      List<Object> cells =
          new ArrayList<>(
              Arrays.asList(
                  subject.name, subject.status(), subject.fields.size(), subject.corrected.size()));
      for (double figure : row.figures()) {
        cells.add(Double.isNaN(figure) ? "n/a" : new BigDecimal(Numbers.text(figure, 4)));
      }
      cells.add(row.messages().isEmpty() ? "n/a" : String.join(" | ", row.messages()));
      cells.add(row.codes().isEmpty() ? "n/a" : row.codes());
      table.row(cells);
    }
    return table;
  }

  private String page() {
    Html html = new Html("EPI Unwarp: group report");
    html.element("h1", "EPI Unwarp group report")
        .element(
            "p",
            "The worst subjects come first. Each figure is the worst among a subject's fields.");
    boolean doubtful = rows.get(0).subject.status() != SubjectStatus.Status.OK;
    html.markup("<section class=\"verdict" + (doubtful ? " doubtful" : "") + "\">\n");
    html.element("h2", summary())
        .markup("</section>\n<table style=\"width:100%;margin-top:1.5rem\">\n<tr>");
    for (String heading :
        new String[] {
          "Subject",
          "Status",
          "Runs",
          "Correlation",
          "SSD fell, %",
          "Shift, mm",
          "Turn, \u00b0",
          "Reports"
        }) {
      html.element("th", heading);
    }
    html.markup("</tr>\n");
    rows.forEach(row -> addRow(html, row));
    return html.markup("</table>\n").end();
  }

  private static void addRow(Html html, Row row) {
    SubjectStatus subject = row.subject;
    boolean quiet = row.messages().isEmpty();
    html.markup(quiet ? "<tr>" : "<tr style=\"border:0\">").element("th", subject.name);
    html.markup("<td style=\"white-space:nowrap\">" + subject.status() + "</td>");
    html.element("td", Integer.toString(subject.corrected.size()));
    for (double figure : row.figures()) {
      html.element("td", Numbers.text(figure, 3));
    }
    html.markup("<td style=\"white-space:nowrap\">");
    for (String field : subject.fields) {
      html.markup(
          "<a href=\""
              + Html.escape(
                  Html.link(Derivatives.resultsOf(subject.name, field) + "/" + ResultFiles.PAGE))
              + "\">"
              + Html.escape(field)
              + "</a><br>");
    }
    html.markup("</td></tr>\n");
    if (!quiet) {
      html.markup("<tr><td colspan=\"8\"><ul style=\"margin:0 0 0.4rem\">\n");
      row.messages().forEach(message -> html.element("li", message));
      html.markup("</ul></td></tr>\n");
    }
  }
}
