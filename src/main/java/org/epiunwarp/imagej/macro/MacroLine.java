package org.epiunwarp.imagej.macro;

import java.util.List;
import java.util.StringJoiner;
import org.epiunwarp.InputException;
import org.epiunwarp.remark.Refusal;

/**
 * The options of a macro's {@code run}: {@code key=word}, {@code key=[any text]}, {@code key='any
 * text'} and bare flags. Unlike ImageJ's own parser, it passes over nothing.
 */
public final class MacroLine {
  private final String line;
  private int at;

  private MacroLine(String line) {
    this.line = line;
  }

  public static Answers parse(String line, List<Question> questions) {
    MacroLine reader = new MacroLine(line);
    Answers answers = new Answers();
    while (reader.skipSpace()) {
      String key = reader.word("=");
      Question question = question(key, questions);
      if (answers.has(question)) {
        throw new InputException(
            Refusal.BAD_OPTION.say("The option \"" + key + "\" is given twice. Remove one."));
      }
      answers.set(
          question, question.kind == Question.Kind.FLAG ? reader.flag(key) : reader.value(key));
    }
    return answers;
  }

  /** The line for every option that differs from its default. */
  public static String format(Answers answers, List<Question> questions) {
    StringJoiner line = new StringJoiner(" ");
    for (Question question : questions) {
      String text = answers.text(question);
      if (!text.isEmpty() && !text.equals(question.fallback())) {
        line.add(
            question.kind == Question.Kind.FLAG
                ? question.key
                : question.key + "=" + quoted(text, question));
      }
    }
    return line.toString();
  }

  private static String quoted(String text, Question question) {
    if (question.kind != Question.Kind.IMAGE && text.matches("[\\w.,+-]+")) {
      return text;
    }
    String bracketed = "[" + text + "]";
    boolean readsBack = new MacroLine(bracketed).closingBracket() == bracketed.length() - 1;
    return readsBack ? bracketed : "'" + text.replace("'", "''") + "'";
  }

  static Question question(String key, List<Question> questions) {
    StringJoiner keys = new StringJoiner(", ", "The options are ", ".");
    for (Question question : questions) {
      if (question.key.equals(key)) {
        return question;
      }
      // A list of sixteen scans would hide the rest.
      if (question.previous() == null || question.previous().previous() == null) {
        keys.add(question.key);
      }
    }
    throw new InputException(
        Refusal.BAD_OPTION.say(
            "There is no option \""
                + key
                + "\". "
                + keys.setEmptyValue("This command has none.")
                + " Put a value that has spaces in [brackets]."));
  }

  private String flag(String key) {
    String text = line.startsWith("=", at) ? value(key) : Answers.ON;
    if (!text.matches("true|on|1|false|off|0")) {
      throw new InputException(
          Refusal.BAD_OPTION.say(key + " must be true or false, not \"" + text + "\"."));
    }
    return text.matches("true|on|1") ? Answers.ON : "";
  }

  private String value(String key) {
    if (!line.startsWith("=", at) || endsWord(at + 1)) {
      throw new InputException(
          Refusal.BAD_OPTION.say(
              "The option \"" + key + "\" has no value. Write " + key + "=[...]."));
    }
    int start = ++at;
    char opening = line.charAt(start);
    if (opening != '[' && opening != '\'') {
      return word("");
    }
    int end = opening == '[' ? closingBracket() : closingQuote();
    if (end < 0) {
      throw new InputException(
          Refusal.BAD_OPTION.say(
              "The value in \""
                  + (key + "=" + line.substring(start)).trim()
                  + "\" is not closed. Put it in [brackets] or, if it has an unpaired bracket, in"
                  + " 'single quotes'."));
    }
    at = end + 1;
    String text = line.substring(start + 1, end);
    return opening == '[' ? text : text.replace("''", "'");
  }

  private int closingBracket() {
    int depth = 0;
    for (int i = at; i < line.length(); i++) {
      depth += line.charAt(i) == '[' ? 1 : 0;
      if (line.charAt(i) == ']' && --depth <= 0 && endsWord(i + 1)) {
        return i;
      }
    }
    return -1;
  }

  private int closingQuote() {
    int quote = line.indexOf('\'', at + 1);
    while (quote >= 0 && line.startsWith("''", quote)) {
      quote = line.indexOf('\'', quote + 2);
    }
    return quote >= 0 && endsWord(quote + 1) ? quote : -1;
  }

  private String word(String stops) {
    int start = at;
    while (!endsWord(at) && stops.indexOf(line.charAt(at)) < 0) {
      at++;
    }
    return line.substring(start, at);
  }

  private boolean endsWord(int index) {
    return index >= line.length() || Character.isWhitespace(line.charAt(index));
  }

  /** Returns whether anything is left. */
  private boolean skipSpace() {
    while (at < line.length() && endsWord(at)) {
      at++;
    }
    return at < line.length();
  }
}
