package org.epiunwarp.settings;

import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * An immutable choice of settings. What is not chosen follows the preset, in whatever order they
 * were given.
 *
 * <pre>{@code
 * Settings.defaults().with(Setting.PRESET, Preset.PAPER).with(Setting.ALPHA, 200.0)
 * }</pre>
 */
public final class Settings {
  private static final Settings DEFAULTS = new Settings(Collections.emptyMap());

  private final Map<Setting<?>, Object> chosen;

  private Settings(Map<Setting<?>, Object> chosen) {
    this.chosen = chosen;
  }

  public static Settings defaults() {
    return DEFAULTS;
  }

  /**
   * Chooses a value.
   *
   * @throws IllegalArgumentException if it is out of range, with a message for the user
   */
  public <T> Settings with(Setting<T> setting, T value) {
    return withText(setting, setting.domain.writer.apply(value));
  }

  /**
   * Chooses a value as a user spells it. {@code auto} goes back to the preset's.
   *
   * @throws IllegalArgumentException if the text names no allowed value, with a message for the
   *     user
   */
  public Settings withText(Setting<?> setting, String text) {
    Map<Setting<?>, Object> changed = new HashMap<>(chosen);
    if (text.trim().equalsIgnoreCase(Setting.AUTO)) {
      changed.remove(setting);
    } else {
      changed.put(setting, setting.parse(text));
    }
    return new Settings(changed);
  }

  /** The chosen value, else the preset's. It is empty when automatic. */
  public <T> Optional<T> find(Setting<T> setting) {
    Object value = chosen.get(setting);
    Preset preset = (Preset) chosen.getOrDefault(Setting.PRESET, Preset.DEFAULT);
    return value == null
        ? setting.defaultFor(preset)
        : Optional.of(setting.domain.type.cast(value));
  }

  /**
   * The chosen value, else the preset's.
   *
   * @throws IllegalStateException if it is automatic
   */
  public <T> T get(Setting<T> setting) {
    return find(setting).orElseThrow(() -> new IllegalStateException(setting + " is automatic"));
  }

  /** The value as {@link #withText} reads it. */
  public <T> String text(Setting<T> setting) {
    return find(setting).map(setting.domain.writer).orElse(Setting.AUTO);
  }

  /** Whether the value was chosen, rather than left to the preset. */
  public boolean isChosen(Setting<?> setting) {
    return chosen.containsKey(setting);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Settings && toString().equals(other.toString());
  }

  @Override
  public int hashCode() {
    return toString().hashCode();
  }

  /** Every setting, as {@code key=value} with spaces between. */
  @Override
  public String toString() {
    StringJoiner text = new StringJoiner(" ");
    for (Setting<?> setting : Setting.all()) {
      text.add(setting.key() + "=" + text(setting));
    }
    return text.toString();
  }
}
