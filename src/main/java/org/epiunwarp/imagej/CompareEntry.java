package org.epiunwarp.imagej;

import ij.ImagePlus;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.epiunwarp.ProgressListener;
import org.epiunwarp.job.study.StudyJob;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.settings.Setting;
import org.epiunwarp.study.Finding;
import org.epiunwarp.study.Study;
import org.jspecify.annotations.Nullable;

/** Repeats the paper's experiments on two open images. */
final class CompareEntry extends Entry {
  static final String TABLE = "EPI Unwarp Solvers";

  private final SettingFields settings =
      new SettingFields(Study.DEFAULTS.get(Setting.PRESET), Study.VARIED);

  CompareEntry() {
    super("Compare Solvers...");
    fields.addAll(OpenPair.FIELDS);
    Collections.addAll(fields, Fields.OUTPUT, Fields.OVERWRITE);
    fields.addAll(settings.fields());
    fields.addAll(OpenPair.SERIES_FIELDS);
  }

  @Override
  @Nullable Options ask() {
    OpenPair.requireTwoImages();
    return Form.ask(this, OpenPair::preselect);
  }

  @Override
  List<ImagePlus> run(Options options, ProgressListener listener) {
    OpenPair open = new OpenPair(options, listener);
    Remarks remarks = new Remarks();
    List<Finding> findings =
        new StudyJob(settings.read(options), options.path(Fields.OUTPUT))
            .overwrite(options.isOn(Fields.OVERWRITE))
            .run(open.request, remarks, listener);
    Messages.log(open.first.name(), remarks);
    Figures.addToTable(TABLE, rows(findings.get(findings.size() - 1)), false);
    return findings.stream()
        .map(
            finding ->
                new ImagePlus(
                    open.first.stem() + " " + finding.name.replace('_', ' '), finding.picture))
        .map(Results::mark)
        .collect(Collectors.toList());
  }

  private static List<Map<String, Object>> rows(Finding table) {
    List<Map<String, Object>> rows = new ArrayList<>();
    List<Object> columns = table.rows.get(0);
    for (List<Object> cells : table.rows.subList(1, table.rows.size())) {
      Map<String, Object> row = new LinkedHashMap<>();
      for (int i = 0; i < cells.size(); i++) {
        row.put(columns.get(i).toString(), cells.get(i));
      }
      rows.add(row);
    }
    return rows;
  }
}
