package org.epiunwarp.imagej.menu;

import ij.ImagePlus;
import ij.ImageStack;
import ij.process.ColorProcessor;
import ij.process.ImageProcessor;
import java.awt.Color;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.epiunwarp.imagej.dialog.PairChoice;
import org.epiunwarp.imagej.macro.Answers;
import org.epiunwarp.imagej.macro.Messages;
import org.epiunwarp.imagej.macro.OpenPair;
import org.epiunwarp.imagej.macro.Questions;
import org.epiunwarp.imagej.macro.SettingQuestions;
import org.epiunwarp.imagej.view.FigureTable;
import org.epiunwarp.imagej.view.Results;
import org.epiunwarp.imagej.view.Windows;
import org.epiunwarp.job.study.StudyJob;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.settings.Setting;
import org.epiunwarp.study.Finding;
import org.epiunwarp.study.Study;
import org.jspecify.annotations.Nullable;

/** Repeats the paper's experiments on two open images. */
public final class CompareAction extends MenuAction {
  static final String TABLE = "EPI Unwarp Solvers";

  private final SettingQuestions settings =
      new SettingQuestions(Study.DEFAULTS.get(Setting.PRESET), Study.VARIED);

  public CompareAction() {
    super("Compare Solvers...");
    Collections.addAll(questions, Questions.FIRST, Questions.SECOND);
    questions.addAll(OpenPair.DETAILS);
    Collections.addAll(questions, Questions.OUTPUT, Questions.OVERWRITE);
    questions.addAll(settings.questions());
  }

  @Override
  @Nullable Answers ask() {
    CorrectAction.offerScans(title());
    return ask(questions, PairChoice::preselect);
  }

  @Override
  public List<ImagePlus> run(Answers answers, Progress listener) {
    OpenPair open = new OpenPair(answers, listener);
    Remarks remarks = new Remarks();
    List<Finding> findings =
        new StudyJob(settings.read(answers), answers.path(Questions.OUTPUT))
            .overwrite(answers.isOn(Questions.OVERWRITE))
            .run(open.request, remarks, listener);
    remarks.addAll(open.remarks());
    Messages.log(open.first.name(), remarks);
    FigureTable.show(TABLE, rows(findings.get(findings.size() - 1)), false);
    return findings.stream()
        .map(
            finding ->
                new ImagePlus(
                    open.first.appearance().stem + " " + finding.name.replace('_', ' '),
                    finding.picture))
        .map(Results::mark)
        .collect(Collectors.toList());
  }

  /** A person gets the pictures as the pages of one stack, where a macro gets a window for each. */
  @Override
  Runnable runByHand(Answers answers, Progress listener) {
    Windows windows = new Windows(true);
    List<ImagePlus> pictures = run(answers, listener);
    int width = pictures.stream().mapToInt(ImagePlus::getWidth).max().orElse(1);
    int height = pictures.stream().mapToInt(ImagePlus::getHeight).max().orElse(1);
    ImageStack pages = new ImageStack(width, height);
    for (ImagePlus picture : pictures) {
      ImageProcessor page = new ColorProcessor(width, height);
      page.setColor(Color.WHITE);
      page.fill();
      page.insert(picture.getProcessor().convertToRGB(), 0, 0);
      pages.addSlice(picture.getTitle(), page);
    }
    ImagePlus book = Results.mark(new ImagePlus("Solvers compared", pages));
    return () -> windows.show(Collections.singletonList(book));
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
