package org.epiunwarp.job.folder;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.StringJoiner;
import org.epiunwarp.job.plan.run.Outcome;
import org.epiunwarp.job.plan.run.Verdict;
import org.epiunwarp.job.series.OutputType;
import org.epiunwarp.job.series.Realigning;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.remark.Remarks;

/** What came of a folder. */
public final class FolderResult {
  public final List<FolderRow> rows;

  /** Every note, warning and error, each naming what it is about. */
  public final Remarks remarks;

  public final Verdict verdict;

  /** The page that lists it all. */
  public final Path page;

  final Outcome outcome;

  /** Options that were not taken, and would serve these series. */
  public final List<Remark> offers = new ArrayList<>();

  FolderResult(
      List<FolderRow> rows,
      Outcome outcome,
      Path page,
      Realigning realigning,
      OutputType outputType) {
    if (realigning == Realigning.OFF && outcome.hasCorrectedRuns()) {
      offers.add(Realigning.offer());
    }
    outputType
        .offer(outcome.corrected().stream().map(series -> series.scan))
        .ifPresent(offers::add);
    this.rows = rows;
    this.outcome = outcome;
    this.page = page;
    remarks = outcome.remarks();
    verdict = outcome.verdict();
  }

  public long count(FolderRow.Status status) {
    return rows.stream().filter(row -> row.status == status).count();
  }

  /** Such as "3 series corrected with 1 field, 2 left alone". */
  public String summary() {
    StringJoiner summary = new StringJoiner(", ");
    summary.add(
        count(FolderRow.Status.CORRECTED)
            + " series corrected with "
            + Numbers.count(outcome.estimated().size(), "field"));
    for (FolderRow.Status status :
        EnumSet.range(FolderRow.Status.FAILED, FolderRow.Status.LEFT_ALONE)) {
      if (count(status) > 0) {
        summary.add(
            count(status) + (status == FolderRow.Status.NO_FIELD ? " with " : " ") + status);
      }
    }
    return summary.toString();
  }
}
