package org.epiunwarp.job.folder;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.epiunwarp.job.series.SeriesFiles;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.remark.Severity;
import org.epiunwarp.remark.Spelt;

/** One series of a folder: what is to become of it or what did, and why. */
public final class FolderRow {
  /** Only a plan has the first, and only a result has the second. */
  public enum Status {
    PLANNED,
    CORRECTED,
    FAILED,
    ONLY_REALIGNED,
    NO_FIELD,
    LEFT_ALONE;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
  }

  /** A path from the folder, or a converted series' number and description. */
  public final String series;

  /** What the user may change of it. */
  public final PlanRow editable;

  public final Status status;

  /** Such as "j-". This and the next two are empty where they do not apply. */
  public final Spelt direction;

  public final String field;

  /** The corrected image, from the results' folder. */
  public final String output;

  /** Why it has this field, or why it has none. */
  public final Spelt reason;

  /** Its own warnings, without its field's. */
  public final List<Remark> warnings;

  FolderRow(
      PlanRow editable,
      Status status,
      Spelt direction,
      String field,
      String output,
      Spelt reason,
      List<Remark> warnings) {
    this.editable = editable;
    series = editable.series;
    this.status = status;
    this.direction = direction;
    this.field = field;
    this.output = output;
    this.reason = reason;
    this.warnings = warnings;
  }

  /** A series without a field. The remark's weight tells whether that is as it should be. */
  static FolderRow without(PlanRow series, Spelt direction, Remark why) {
    Status status = why.severity() == Severity.WARNING ? Status.NO_FIELD : Status.LEFT_ALONE;
    return new FolderRow(
        series,
        why.severity() == Severity.REFUSAL ? Status.FAILED : status,
        direction,
        "",
        "",
        why.withoutSubject(),
        Collections.emptyList());
  }

  /** The page that shows its result, from the results' folder. */
  public Optional<Path> pageIn(Path out) {
    return output.isEmpty()
        ? Optional.empty()
        : Stream.of(
                SeriesFiles.pageOf(out.resolve(output)), out.resolve(FolderFiles.reportOf(field)))
            .filter(Files::exists)
            .findFirst();
  }
}
