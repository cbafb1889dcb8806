package org.epiunwarp.imagej;

import ij.ImagePlus;
import java.math.BigDecimal;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.epiunwarp.InputException;
import org.epiunwarp.settings.Setting;
import org.jspecify.annotations.Nullable;

/** What was entered for an entry's fields, by a person, a macro or a Command. */
final class Options {
  static final String ON = "true";

  private final Map<String, String> texts = new HashMap<>();
  private final Map<String, ImagePlus> images = new HashMap<>();

  /** Null leaves the field as it is. */
  Options set(Field field, @Nullable String text) {
    if (text != null) {
      texts.put(field.key, text);
    }
    return this;
  }

  Options setImage(Field field, ImagePlus image) {
    images.put(field.key, image);
    return set(field, OpenImages.reference(image));
  }

  boolean has(Field field) {
    return texts.containsKey(field.key);
  }

  String text(Field field) {
    return texts.getOrDefault(field.key, field.fallback());
  }

  /** Null when the field is blank or automatic. */
  @Nullable String given(Field field) {
    String text = text(field).trim();
    return text.isEmpty() || text.equalsIgnoreCase(Setting.AUTO) ? null : text;
  }

  @Nullable Double number(Field field) {
    String text = given(field);
    if (text == null) {
      return null;
    }
    try {
      return new BigDecimal(text).doubleValue();
    } catch (NumberFormatException e) {
      throw new InputException(field.key + " must be a number, not \"" + text + "\".", e);
    }
  }

  boolean isOn(Field field) {
    return text(field).equals(ON);
  }

  Path path(Field field) {
    try {
      return Paths.get(text(field));
    } catch (InvalidPathException e) {
      throw new InputException(
          field.key + ": \"" + text(field) + "\" cannot be a path here. " + e.getReason() + ".", e);
    }
  }

  /** Null when the field is blank. */
  @Nullable Path optionalPath(Field field) {
    return text(field).isEmpty() ? null : path(field);
  }

  ImagePlus image(Field field) {
    ImagePlus image = images.get(field.key);
    return image != null ? image : OpenImages.find(field.key, text(field));
  }

  /** Refuses what is missing or wrong, as far as the text alone shows it. */
  Options checked(List<Field> fields) {
    for (Field field : fields) {
      if (field.is(Field.Trait.REQUIRED) && text(field).isEmpty()) {
        throw new InputException(
            field.label + " is not given (in a macro, " + field.key + "=[...]). " + field.help);
      }
      String text = given(field);
      if (text != null) {
        field.check(text);
      }
    }
    return this;
  }
}
