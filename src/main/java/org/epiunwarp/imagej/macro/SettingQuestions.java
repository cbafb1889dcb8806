package org.epiunwarp.imagej.macro;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.epiunwarp.InputException;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.settings.Preset;
import org.epiunwarp.settings.Setting;
import org.epiunwarp.settings.Settings;

/** A question for each {@link Setting}. */
public final class SettingQuestions {
  private final Map<Setting<?>, Question> questions = new LinkedHashMap<>();

  public SettingQuestions() {
    this(Preset.DEFAULT, Collections.emptyList());
  }

  public SettingQuestions(Preset preset, List<Setting<?>> leftOut) {
    for (Setting<?> setting : Setting.all()) {
      if (!leftOut.contains(setting)) {
        questions.put(setting, question(setting, Settings.defaults().with(Setting.PRESET, preset)));
      }
    }
  }

  public List<Question> questions() {
    return new ArrayList<>(questions.values());
  }

  public Settings read(Answers answers) {
    Settings settings = Settings.defaults();
    for (Map.Entry<Setting<?>, Question> entry : questions.entrySet()) {
      String text = answers.given(entry.getValue());
      settings = text == null ? settings : with(settings, entry.getKey(), text);
    }
    return settings;
  }

  private static Question question(Setting<?> setting, Settings defaults) {
    boolean plain = setting.equals(Setting.SMOOTHNESS);
    boolean followsPreset = !plain && !setting.equals(Setting.PRESET);
    List<String> choices = new ArrayList<>(setting.choices());
    Question question =
        new Question(
            choices.isEmpty() ? Question.Kind.TEXT : Question.Kind.CHOICE,
            setting.key(),
            setting.label(),
            setting.help() + (followsPreset ? automatic(setting) : ""),
            plain
                ? new Question.Trait[] {Question.Trait.REMEMBERED}
                : new Question.Trait[] {Question.Trait.REMEMBERED, Question.Trait.ADVANCED});
    if (followsPreset) {
      choices.add(0, Setting.AUTO);
    }
    if (question.kind == Question.Kind.CHOICE) {
      question.offering(choices.toArray(new String[0]));
    }
    return question
        .byDefault(followsPreset ? Setting.AUTO : defaults.text(setting))
        .checkedBy(text -> with(defaults, setting, text));
  }

  private static String automatic(Setting<?> setting) {
    String usual = Settings.defaults().text(setting);
    String paper = Settings.defaults().with(Setting.PRESET, Preset.PAPER).text(setting);
    return (usual.equals(Setting.AUTO) ? "" : " Auto is " + usual + ".")
        + (paper.equals(usual) ? "" : " The paper preset has " + paper + ".");
  }

  private static Settings with(Settings settings, Setting<?> setting, String text) {
    try {
      return settings.withText(setting, text);
    } catch (IllegalArgumentException e) {
      throw new InputException(Refusal.BAD_OPTION.say(String.valueOf(e.getMessage()))).causedBy(e);
    }
  }
}
