package org.epiunwarp.imagej;

import ij.ImagePlus;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gathers a Command's inputs as an entry's options. An input that is null was not given. */
final class CommandInputs {
  private final List<Field> fields;
  private final Options options;

  CommandInputs(Entry entry, @Nullable String macroLine) {
    fields = entry.fields;
    options = MacroLine.parse(macroLine == null ? "" : macroLine, fields);
  }

  CommandInputs image(String key, @Nullable ImagePlus image) {
    if (image != null) {
      options.setImage(MacroLine.field(key, fields), image);
    }
    return this;
  }

  CommandInputs text(String key, @Nullable String text) {
    // SciJava's dialog gives an empty text for a field that was left alone.
    if (text != null && !text.isEmpty()) {
      options.set(MacroLine.field(key, fields), text);
    }
    return this;
  }

  Options checked() {
    return options.checked(fields);
  }
}
