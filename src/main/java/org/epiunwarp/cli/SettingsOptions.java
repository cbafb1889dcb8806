package org.epiunwarp.cli;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.epiunwarp.InputException;
import org.epiunwarp.settings.Setting;
import org.epiunwarp.settings.Settings;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Spec;

/** A mixin with one flag for each {@link Setting}. */
final class SettingsOptions {
  private final Map<Setting<?>, OptionSpec> options = new LinkedHashMap<>();
  private final Settings defaults;
  private final List<Setting<?>> leftOut;

  SettingsOptions() {
    this(Settings.defaults(), Collections.emptyList());
  }

  SettingsOptions(Settings defaults, List<Setting<?>> leftOut) {
    this.defaults = defaults;
    this.leftOut = leftOut;
  }

  @Spec
  void addTo(CommandSpec mixin) {
    for (Setting<?> setting : Setting.all()) {
      if (leftOut.contains(setting)) {
        continue;
      }
      boolean number = setting.choices().isEmpty();
      OptionSpec option =
          OptionSpec.builder(flag(setting))
              .type(String.class)
              .paramLabel(number ? "N" : String.join("|", setting.choices()))
              .completionCandidates(number ? null : setting.choices())
              .description(
                  setting.help().replace("%", "%%") + " Default: " + defaults.text(setting) + ".")
              .build();
      options.put(setting, option);
      mixin.addOption(option);
    }
  }

  static String flag(Setting<?> setting) {
    return "--" + setting.key().replace('_', '-');
  }

  Settings settings() {
    Settings settings = defaults;
    for (Map.Entry<Setting<?>, OptionSpec> option : options.entrySet()) {
      Setting<?> setting = option.getKey();
      String text = option.getValue().getValue();
      try {
        settings = text == null ? settings : settings.withText(setting, text);
      } catch (IllegalArgumentException e) {
        throw new InputException(
            flag(setting) + " must be " + setting.range() + ", not \"" + text + "\".", e);
      }
    }
    return settings;
  }
}
