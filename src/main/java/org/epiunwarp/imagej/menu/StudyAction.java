package org.epiunwarp.imagej.menu;

import ij.ImagePlus;
import java.util.Collections;
import java.util.List;
import org.epiunwarp.imagej.macro.Answers;
import org.epiunwarp.imagej.macro.Messages;
import org.epiunwarp.imagej.macro.Questions;
import org.epiunwarp.imagej.macro.SettingQuestions;
import org.epiunwarp.job.study.StudyJob;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.settings.Setting;
import org.epiunwarp.study.Study;

/** Compare Solvers, on files. It has a Command, and no place in the menu. */
public final class StudyAction extends MenuAction {
  private final SettingQuestions settings =
      new SettingQuestions(Study.DEFAULTS.get(Setting.PRESET), Study.VARIED);

  public StudyAction() {
    super("Compare Solvers on Files...");
    Collections.addAll(
        questions,
        FilesAction.FIRST,
        FilesAction.SECOND,
        Questions.OUTPUT,
        Questions.OVERWRITE,
        Questions.PHASE,
        Questions.READOUT,
        Questions.FIRST_VOLUMES,
        Questions.SECOND_VOLUMES);
    questions.addAll(settings.questions());
  }

  @Override
  public List<ImagePlus> run(Answers answers, Progress listener) {
    Remarks remarks = new Remarks();
    new StudyJob(settings.read(answers), answers.path(Questions.OUTPUT))
        .overwrite(answers.isOn(Questions.OVERWRITE))
        .run(FilesAction.request(answers), remarks, listener);
    Messages.log(answers.text(FilesAction.FIRST), remarks);
    return Collections.emptyList();
  }
}
