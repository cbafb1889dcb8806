package org.epiunwarp.imagej.menu;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.epiunwarp.InputException;
import org.epiunwarp.imagej.dialog.Form;
import org.epiunwarp.imagej.dialog.TableDialog;
import org.epiunwarp.imagej.macro.Answers;
import org.epiunwarp.imagej.macro.Messages;
import org.epiunwarp.imagej.macro.Question;
import org.epiunwarp.imagej.macro.Questions;
import org.epiunwarp.job.folder.FolderJob;
import org.epiunwarp.job.folder.FolderRow;
import org.epiunwarp.job.folder.PlanFile;
import org.epiunwarp.job.folder.PlanRow;

/** Shows a folder's plan to a person, and plans anew after each change that they make to it. */
final class PlanEditor {
  private final FolderJob job;

  /** The series whose fields the user has chosen. The others' are chosen anew after each change. */
  private final Set<String> pinned = new HashSet<>();

  private volatile boolean edited;

  /** A plan from a file has chosen every field that it names. */
  PlanEditor(FolderJob job, boolean fromFile) {
    this.job = job;
    job.rows().stream()
        .filter(row -> fromFile && !row.editable.field.isEmpty())
        .forEach(row -> pinned.add(row.series));
  }

  /** Waits, and returns whether to carry it out. */
  boolean ask() {
    return TableDialog.ask(
        "EPI Unwarp Plan",
        dialog -> {
          dialog.allowEditing(
              PlanRow.COLUMNS.subList(1, PlanRow.COLUMNS.size()), rows -> follow(dialog, rows));
          dialog.addButton(Questions.SAVE_PLAN.label, this::save);
          show(dialog);
        },
        "Cancel",
        "Correct");
  }

  private void follow(TableDialog dialog, List<Map<String, Object>> cells) {
    List<PlanRow> table = new ArrayList<>();
    List<FolderRow> shown = job.rows();
    for (int n = 0; n < cells.size(); n++) {
      String[] texts =
          PlanRow.COLUMNS.stream()
              .map(cells.get(n)::get)
              .map(String::valueOf)
              .toArray(String[]::new);
      String direction = texts[1].replace('x', 'i').replace('y', 'j').replace('z', 'k');
      if (!texts[3].equals(shown.get(n).editable.field)) {
        pinned.add(texts[0]);
      }
      if (texts[3].trim().isEmpty()) {
        pinned.remove(texts[0]);
      }
      table.add(
          new PlanRow(texts[0], direction, texts[2], pinned.contains(texts[0]) ? texts[3] : ""));
    }
    try {
      job.following(table);
      edited = true;
      show(dialog);
    } catch (InputException refused) {
      dialog.complain(Messages.of(refused));
    }
  }

  private void show(TableDialog dialog) {
    List<FolderRow> rows = job.rows();
    List<Map<String, Object>> table = new ArrayList<>();
    for (FolderRow row : rows) {
      Map<String, Object> cells = new LinkedHashMap<>();
      cells.put("series", row.series);
      cells.put(
          "direction",
          row.editable.direction.replace('i', 'x').replace('j', 'y').replace('k', 'z'));
      cells.put("readout", row.editable.readout);
      cells.put("field", row.editable.field);
      cells.put("status", row.status.toString());
      cells.put(
          "reason",
          Stream.concat(
                  Stream.of(row.reason.spelt(Messages.SPELLING)),
                  row.warnings.stream().map(warning -> warning.labelled(Messages.SPELLING)))
              .collect(Collectors.joining("\n")));
      table.add(cells);
    }
    long planned = rows.stream().filter(row -> row.status == FolderRow.Status.PLANNED).count();
    dialog.show(
        (planned == 0
                ? "There is nothing to correct yet."
                : planned
                    + " of the "
                    + rows.size()
                    + " series will be corrected. Nothing is written yet.")
            + "\nDouble-click a yellow cell to give a direction (y+, y-, AP), a readout time in seconds, or a field (none leaves the series alone).",
        table);
  }

  private void save() {
    Question file =
        Questions.path(
            Question.Kind.NEW_FILE, "save_plan", "Table", "A name that ends in .csv or .tsv.");
    Answers answers = Form.ask("Save Plan", Arrays.asList(file, Questions.OVERWRITE), form -> {});
    if (answers != null) {
      PlanFile.write(answers.path(file), job.rows(), answers.isOn(Questions.OVERWRITE));
    }
  }

  /** Writes an edited plan beside its results, under a name that is free. */
  Optional<Path> keepEditsIn(Path folder) {
    if (!edited) {
      return Optional.empty();
    }
    Path file = folder.resolve("plan.csv");
    for (int count = 2; Files.exists(file); count++) {
      file = folder.resolve("plan-" + count + ".csv");
    }
    PlanFile.write(file, job.rows(), false);
    return Optional.of(file);
  }
}
