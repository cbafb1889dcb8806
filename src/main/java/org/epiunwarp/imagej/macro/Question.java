package org.epiunwarp.imagej.macro;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One thing that a menu action asks for: a row in its dialog, and a key in its macro line. */
public final class Question {
  /** What the answer is, and so which control takes it. */
  public enum Kind {
    IMAGE,
    CHOICE,
    TEXT,
    FLAG,
    FILE,
    /** A file, or the folder of a DICOM series. */
    SCAN,
    NEW_FILE,
    FOLDER
  }

  /** How it is asked. */
  public enum Trait {
    REQUIRED,
    ADVANCED,
    /** The dialog starts from its last value. */
    REMEMBERED,
    /** A dialog has another way to say it. */
    MACRO_ONLY
  }

  public final Kind kind;
  public final String key;
  public final String label;
  public final String help;
  private final List<Trait> traits;
  private List<String> choices = Collections.emptyList();
  private String fallback = "";
  private @Nullable Question previous;
  private Consumer<String> check = text -> {};

  public Question(Kind kind, String key, String label, String help, Trait... traits) {
    this.kind = kind;
    this.key = key;
    this.label = label;
    this.help = help;
    this.traits = Arrays.asList(traits);
  }

  /** Completes the declaration with the choices to offer. The first is the default. */
  public Question offering(String... words) {
    choices = Arrays.asList(words);
    return byDefault(words[0]);
  }

  public Question byDefault(String text) {
    fallback = text;
    return this;
  }

  /** Completes the declaration with a test that throws {@code InputException} on bad text. */
  public Question checkedBy(Consumer<String> test) {
    check = test;
    return this;
  }

  /** Completes the declaration: a dialog asks this only once the other has an answer. */
  public Question after(Question other) {
    previous = other;
    return this;
  }

  public @Nullable Question previous() {
    return previous;
  }

  public boolean is(Trait trait) {
    return traits.contains(trait);
  }

  public List<String> choices() {
    return choices;
  }

  /** The text that stands when none is given. */
  public String fallback() {
    return fallback;
  }

  void check(String text) {
    check.accept(text);
  }
}
