package org.epiunwarp.job.folder;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.epiunwarp.InputException;
import org.epiunwarp.format.text.Csv;
import org.epiunwarp.format.text.Table;
import org.epiunwarp.format.text.TextFiles;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Spelling;
import org.epiunwarp.storage.ImageNames;
import org.epiunwarp.storage.StagedOutput;

/** A folder's plan as a table, for a spreadsheet. */
public final class PlanFile {
  private PlanFile() {}

  /** Its last two columns only inform, and are not read back. */
  public static void write(Path file, List<FolderRow> rows, boolean overwrite) {
    Csv table =
        ImageNames.endsWith(file, ".tsv", ".txt") ? Csv.tabSeparated() : Csv.commaSeparated();
    table.row(Stream.concat(PlanRow.COLUMNS.stream(), Stream.of("status", "reason")).toArray());
    for (FolderRow row : rows) {
      table.row(
          Stream.concat(
                  row.editable.cells().stream(),
                  Stream.of(row.status, row.reason.spelt(Spelling.STANDARD)))
              .toArray());
    }
    String text = table.toString();
    try (StagedOutput output =
        StagedOutput.forFile(file, Collections.emptyList(), overwrite, Collections.emptyList())) {
      // Without the mark, Excel reads foreign letters in its own code page.
      TextFiles.write(
          output.file(String.valueOf(file.getFileName())),
          text.chars().allMatch(c -> c < 128) ? text : "\ufeff" + text);
      output.commit();
    }
  }

  public static List<PlanRow> read(Path file) {
    List<PlanRow> rows = new ArrayList<>();
    for (Table.Row row : Table.read(file, PlanRow.COLUMNS)) {
      String[] cells = PlanRow.COLUMNS.stream().map(row.cells::get).toArray(String[]::new);
      boolean isRemark =
          row.cells.values().stream().filter(cell -> !cell.isEmpty()).count() == 1
              && cells[0].startsWith("#");
      if (cells[0].isEmpty()) {
        throw InputException.of(
            Refusal.BAD_TABLE,
            file,
            "row %d names no series. Fill in its name, or remove it.",
            row.number);
      }
      if (!isRemark) {
        rows.add(new PlanRow(cells[0], cells[1], cells[2], cells[3]));
      }
    }
    return rows;
  }
}
