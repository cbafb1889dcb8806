package org.epiunwarp.imagej;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;

/** One thing that a menu entry asks for: a row in its dialog, and a key in its macro line. */
final class Field {
  enum Kind {
    IMAGE,
    CHOICE,
    TEXT,
    FLAG,
    FILE,
    NEW_FILE,
    FOLDER
  }

  enum Trait {
    REQUIRED,
    ADVANCED,
    /** The dialog starts from its last value. */
    REMEMBERED
  }

  final Kind kind;
  final String key;
  final String label;
  final String help;
  private final List<Trait> traits;
  private List<String> choices = Collections.emptyList();
  private String fallback = "";
  private Consumer<String> check = text -> {};

  Field(Kind kind, String key, String label, String help, Trait... traits) {
    this.kind = kind;
    this.key = key;
    this.label = label;
    this.help = help;
    this.traits = Arrays.asList(traits);
  }

  /** Completes the declaration with the choices to offer. The first is the default. */
  Field offering(String... words) {
    choices = Arrays.asList(words);
    return byDefault(words[0]);
  }

  Field byDefault(String text) {
    fallback = text;
    return this;
  }

  /** Completes the declaration with a test that throws {@code InputException} on bad text. */
  Field checkedBy(Consumer<String> test) {
    check = test;
    return this;
  }

  boolean is(Trait trait) {
    return traits.contains(trait);
  }

  List<String> choices() {
    return choices;
  }

  /** The text that stands when none is given. */
  String fallback() {
    return fallback;
  }

  void check(String text) {
    check.accept(text);
  }
}
