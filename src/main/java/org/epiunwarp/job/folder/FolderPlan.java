package org.epiunwarp.job.folder;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.epiunwarp.InputException;
import org.epiunwarp.job.plan.Candidate;
import org.epiunwarp.job.plan.Plan;
import org.epiunwarp.job.plan.PlanCause;
import org.epiunwarp.job.plan.PlannedField;
import org.epiunwarp.job.plan.Structurals;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Phrase;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Remark;

/** Which field each series of an export gets, by its headers and by what the user has changed. */
final class FolderPlan {
  private static final String BY_USER = "the plan says so";

  /** It becomes a folder's name. */
  private static final Pattern FIELD_NAME =
      Pattern.compile("[\\p{L}\\p{N}_][\\p{L}\\p{M}\\p{N}_ .+-]{0,99}(?<![. ])");

  final Inventory inventory;
  final Plan plan = new Plan();
  final Map<FolderSeries, Remark> withoutField = new HashMap<>();

  /** Takes what the user has changed, by the series' names. */
  FolderPlan(FolderContents export, Map<String, PlanRow> edits, boolean byStructural) {
    inventory = new Inventory(export, edits);
    inventory.studies.forEach(
        (place, study) ->
            withoutField.putAll(
                new FolderPairing(
                        plan,
                        place,
                        study,
                        mapsOf(place),
                        new Structurals(
                            inventory.structurals.getOrDefault(place, Collections.emptyList()),
                            byStructural))
                    .decide()));
    if (!edits.isEmpty()) {
      chooseFields(edits);
    }
    for (PlannedField field : plan.fields) {
      field.scans.stream()
          .filter(scan -> scan.isOfMap() || scan.isStructural())
          .forEach(
              image ->
                  inventory.others.put(
                      image.name,
                      PlanCause.LEFT_ALONE.say(
                          "Not corrected itself: it gives %s.",
                          image.isOfMap()
                              ? "the field " + field.name
                              : "each run that has no measured field its own")));
    }
    for (FolderSeries series : series()) {
      Remark why = withoutField.get(series);
      if (why != null) {
        plan.remarks.add(why.about(series.name));
      }
    }
    inventory.others.forEach(
        (name, why) -> plan.remarks.add(why.subject().isPresent() ? why : why.about(name)));
    plan.remarks.addAll(export.failures);
    plan.remarks.addAll(export.doubts);
  }

  List<FolderSeries> series() {
    return inventory.studies.values().stream().flatMap(List::stream).collect(Collectors.toList());
  }

  private List<List<FolderSeries>> mapsOf(String place) {
    return inventory.maps.getOrDefault(place, Collections.emptyList());
  }

  private void chooseFields(Map<String, PlanRow> edits) {
    Function<Candidate, String> named =
        series -> edits.containsKey(series.name) ? edits.get(series.name).field : "";
    Set<String> wanted =
        series().stream().map(named).map(FolderPlan::folded).collect(Collectors.toSet());
    for (PlannedField field : new ArrayList<>(plan.fields)) {
      if (!wanted.contains(folded(field.name))
          && field.targets.keySet().stream().map(named).noneMatch(String::isEmpty)) {
        plan.drop(field);
      }
    }
    inventory.studies.forEach(
        (place, study) -> {
          Map<String, List<FolderSeries>> groups =
              study.stream()
                  .filter(series -> !named.apply(series).isEmpty())
                  .collect(
                      Collectors.groupingBy(
                          named.andThen(FolderPlan::folded),
                          LinkedHashMap::new,
                          Collectors.toList()));
          for (List<FolderSeries> group : groups.values()) {
            String name = named.apply(group.get(0));
            PlannedField field =
                fieldCalled(place, name)
                    .orElseGet(
                        () ->
                            newField(
                                place,
                                name,
                                group,
                                image -> folded(named.apply(image)).equals(folded(name))));
            group.forEach(series -> give(series, field));
          }
        });
  }

  private static String folded(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
  }

  private Optional<PlannedField> fieldCalled(String place, String name) {
    Set<Candidate> own = new HashSet<>(inventory.studies.get(place));
    mapsOf(place).forEach(own::addAll);
    return plan.fields.stream()
        .filter(
            field ->
                own.contains(field.first())
                    && Arrays.asList(folded(name), folded(place + name))
                        .contains(folded(field.name)))
        .findFirst();
  }

  /** From the best pair or map among the rows that have its name. */
  private PlannedField newField(
      String place, String name, List<FolderSeries> group, Predicate<Candidate> isNamed) {
    String within = name.startsWith(place) ? name.substring(place.length()) : name;
    String source = "The plan's field " + Phrase.quote(name);
    if (!FIELD_NAME.matcher(within).matches()) {
      throw InputException.of(
          Refusal.BAD_TABLE,
          source,
          "the study of %s has none of that name, and a new one takes only letters, digits, - and _. Change it.",
          group.get(0).name);
    }
    Plan among = new Plan();
    List<List<FolderSeries>> maps = new ArrayList<>(mapsOf(place));
    maps.removeIf(map -> map.stream().noneMatch(isNamed));
    new FolderPairing(among, place, group, maps, new Structurals(Collections.emptyList(), false))
        .decide();
    if (among.fields.isEmpty()) {
      throw InputException.of(
          Refusal.BAD_TABLE,
          source,
          "among its series (%s) there is no map, and no two have opposite directions in one place. Give a pair its directions, such as j+ and j-, or empty the field's cells.",
          group.stream().map(Candidate::toString).collect(Collectors.joining(", ")));
    }
    return plan.field(
        among.fields.get(0).scans,
        BY_USER,
        (first, count) -> place + within + (count == 1 ? "" : "-" + count));
  }

  private void give(FolderSeries series, PlannedField field) {
    if (!field.equals(plan.fieldFor(series))) {
      if (!series.hasAxis()) {
        throw InputException.of(
            Refusal.BAD_TABLE,
            "The plan's row for " + series.name,
            "it has a field, but no direction. Give one, such as j+ or j-.");
      }
      plan.reassign(series, field, BY_USER);
      withoutField.remove(series);
    }
  }

  /** By the series' names. */
  Map<String, PlanRow> editableRows() {
    Map<String, PlanRow> rows = new LinkedHashMap<>();
    for (FolderSeries series : series()) {
      PlannedField field = plan.fieldFor(series);
      rows.put(series.name, PlanRow.of(series, field == null ? "" : field.name));
    }
    inventory
        .others
        .keySet()
        .forEach(
            name ->
                rows.put(
                    name,
                    new PlanRow(name, "", "", inventory.isTurnedDown(name) ? PlanRow.NONE : "")));
    for (PlannedField field : plan.fields) {
      field.scans.stream()
          .filter(Candidate::isOfMap)
          .forEach(image -> rows.put(image.name, PlanRow.of(image, field.name)));
    }
    return rows;
  }

  /**
   * What an edited table changes of this plan. A series that it has no row for is left alone.
   *
   * @param unread the names of rows that stand for files which could not be read
   */
  Map<String, PlanRow> changes(List<PlanRow> table, Set<String> unread) {
    Map<String, PlanRow> found = editableRows();
    Map<String, String> names = new HashMap<>();
    found.keySet().forEach(name -> names.put(folded(name).trim(), name));
    Map<String, PlanRow> edited = new HashMap<>();
    for (PlanRow row : table) {
      String name = found.containsKey(row.series) ? row.series : names.get(folded(row.series));
      if (name == null && !unread.contains(row.series)) {
        throw InputException.of(
            Refusal.BAD_TABLE,
            "The plan",
            "the folder has no series %s. Remove that row, or save the plan again with %s.",
            Phrase.quote(row.series),
            Option.SAVE_PLAN);
      }
      PlanRow twin = name == null ? null : edited.put(name, row);
      if (twin != null && !twin.cells().equals(row.cells())) {
        throw InputException.of(
            Refusal.BAD_TABLE,
            "The plan",
            "two rows say different things of %s. Remove one.",
            row.series);
      }
    }
    boolean anyDirected =
        edited.keySet().stream()
            .anyMatch(
                name ->
                    !Objects.requireNonNull(edited.get(name))
                        .hasDirectionOf(Objects.requireNonNull(found.get(name))));
    Set<String> withAxis =
        series().stream()
            .filter(series -> series.statedAxis() >= 0)
            .map(series -> series.name)
            .collect(Collectors.toSet());
    Map<String, PlanRow> changes = new HashMap<>();
    // Words such as "reversed" cannot be held against a sign, so they become signs too.
    found.forEach(
        (name, row) ->
            changes.put(
                name,
                edited
                    .getOrDefault(name, new PlanRow(name, "", "", PlanRow.NONE))
                    .changesFrom(row, anyDirected && withAxis.contains(name))));
    return changes;
  }
}
