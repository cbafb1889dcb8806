package org.epiunwarp.job.folder;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.epiunwarp.job.plan.PlannedField;
import org.epiunwarp.job.plan.run.Attempt;
import org.epiunwarp.job.series.SeriesFiles;
import org.epiunwarp.remark.Severity;
import org.epiunwarp.remark.Spelling;
import org.epiunwarp.report.Html;

/** The page that lists every series of a folder with its field, or why it has none. */
final class IndexPage {
  private IndexPage() {}

  static String of(FolderResult result) {
    Html html = new Html("EPI Unwarp: corrected folder");
    html.element("h1", "EPI Unwarp: corrected folder")
        .element("p", "Open each field's report to judge it by eye.");
    List<String> problems = result.remarks.texts(Severity.REFUSAL, Spelling.STANDARD);
    problems.addAll(result.remarks.texts(Severity.WARNING, Spelling.STANDARD));
    html.markup("<section class=\"verdict" + (problems.isEmpty() ? "" : " doubtful") + "\">\n")
        .element("h2", result.summary() + (problems.isEmpty() ? ", and no warnings" : ""));
    if (!problems.isEmpty()) {
      html.markup("<ul>\n");
      problems.forEach(problem -> html.element("li", problem));
      html.markup("</ul>\n");
    }
    html.markup("</section>\n");
    startTable(
        html,
        "Series",
        new int[] {25, 11, 12, 22, 30},
        "Series",
        "Direction",
        "Status",
        "Field",
        "Why");
    result.rows.forEach(row -> addSeries(html, row, result.page));
    html.markup("</table>\n");
    if (!result.outcome.fields.isEmpty()) {
      startTable(html, "Fields", new int[] {28, 42, 30}, "Report", "From", "Why");
      result.outcome.fields.forEach((field, attempt) -> addField(html, field, attempt));
      html.markup("</table>\n");
    }
    return html.end();
  }

  private static void startTable(Html html, String title, int[] percents, String... headings) {
    html.element("h2", title)
        .markup(
            "<table style=\"width:100%;table-layout:fixed;word-wrap:break-word;font-size:0.9rem\">\n<tr>");
    for (int column = 0; column < headings.length; column++) {
      html.markup(
          "<th style=\"width:"
              + percents[column]
              + "%;box-sizing:border-box\">"
              + headings[column]
              + "</th>");
    }
    html.markup("</tr>\n");
  }

  private static void addSeries(Html html, FolderRow row, Path page) {
    boolean unwarped = row.status == FolderRow.Status.CORRECTED;
    boolean done = unwarped || row.status == FolderRow.Status.ONLY_REALIGNED;
    html.markup("<tr><td>" + (done ? link(row.output, row.series) : Html.escape(row.series)));
    html.markup("</td>").element("td", row.direction.spelt(Spelling.STANDARD));
    html.element("td", row.status + (row.warnings.isEmpty() ? "" : ", with warnings"));
    html.markup(
        "<td>"
            + (unwarped
                ? link(FolderFiles.reportOf(row.field), row.field)
                : Html.escape(row.field)));
    html.markup("</td><td>" + Html.escape(row.reason.spelt(Spelling.STANDARD)));
    if (done) {
      Path own = SeriesFiles.pageOf(page.resolveSibling(row.output));
      if (Files.exists(own)) {
        String folder = row.output.substring(0, row.output.lastIndexOf('/') + 1);
        html.markup("<br>" + link(folder + own.getFileName(), "The series before and after"));
      }
    }
    html.markup("</td></tr>\n");
  }

  private static void addField(Html html, PlannedField field, Attempt attempt) {
    html.markup("<tr><td>")
        .markup(
            attempt.succeeded()
                ? link(FolderFiles.reportOf(field.name), field.name)
                : Html.escape(field.name) + " failed")
        .markup("</td><td>");
    field.scans.forEach(scan -> html.markup(Html.escape(scan.toString()) + "<br>"));
    html.markup("</td>").element("td", field.reason).markup("</tr>\n");
  }

  private static String link(String path, String text) {
    return "<a href=\"" + Html.link(path) + "\">" + Html.escape(text) + "</a>";
  }
}
