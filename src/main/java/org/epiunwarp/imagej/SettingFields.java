package org.epiunwarp.imagej;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.epiunwarp.InputException;
import org.epiunwarp.settings.Preset;
import org.epiunwarp.settings.Setting;
import org.epiunwarp.settings.Settings;

/** A field for each {@link Setting}. */
final class SettingFields {
  private final Map<Setting<?>, Field> fields = new LinkedHashMap<>();

  SettingFields() {
    this(Preset.DEFAULT, Collections.emptyList());
  }

  SettingFields(Preset preset, List<Setting<?>> leftOut) {
    for (Setting<?> setting : Setting.all()) {
      if (!leftOut.contains(setting)) {
        fields.put(setting, field(setting, Settings.defaults().with(Setting.PRESET, preset)));
      }
    }
  }

  List<Field> fields() {
    return new ArrayList<>(fields.values());
  }

  Settings read(Options options) {
    Settings settings = Settings.defaults();
    for (Map.Entry<Setting<?>, Field> entry : fields.entrySet()) {
      String text = options.given(entry.getValue());
      settings = text == null ? settings : with(settings, entry.getKey(), text);
    }
    return settings;
  }

  private static Field field(Setting<?> setting, Settings defaults) {
    boolean plain = setting.equals(Setting.SMOOTHNESS);
    boolean followsPreset = !plain && !setting.equals(Setting.PRESET);
    List<String> choices = new ArrayList<>(setting.choices());
    Field field =
        new Field(
            choices.isEmpty() ? Field.Kind.TEXT : Field.Kind.CHOICE,
            setting.key(),
            setting.label(),
            setting.help() + (followsPreset ? automatic(setting) : ""),
            plain
                ? new Field.Trait[] {Field.Trait.REMEMBERED}
                : new Field.Trait[] {Field.Trait.REMEMBERED, Field.Trait.ADVANCED});
    if (followsPreset) {
      choices.add(0, Setting.AUTO);
    }
    if (field.kind == Field.Kind.CHOICE) {
      field.offering(choices.toArray(new String[0]));
    }
    return field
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
      throw new InputException(String.valueOf(e.getMessage()), e);
    }
  }
}
