package org.epiunwarp.imagej.macro;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import org.epiunwarp.InputException;
import org.epiunwarp.imagej.Fixtures;
import org.epiunwarp.imagej.menu.CorrectAction;
import org.epiunwarp.imagej.menu.MenuPlugIn;
import org.epiunwarp.remark.Option;
import org.epiunwarp.settings.Preset;
import org.epiunwarp.settings.Setting;
import org.epiunwarp.settings.Settings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MacroLineTest {
  private static final List<Question> QUESTIONS = new CorrectAction().questions;
  private static final String VALID =
      "first=[up [1]] second='it''s]' phase=y- readout=0.05 alpha=2e1 levels=3 slices=9 overwrite";
  private static final String TROUBLE = "[]'\"= \t\n\\-+.e09aé<$";
  private static final int RUNS = Integer.getInteger("fuzz.runs", 3000);

  private static Answers parse(String line) {
    return MacroLine.parse(line, QUESTIONS).checked(QUESTIONS);
  }

  @Test
  void remarksNameOnlyKeysThatExist() throws IOException {
    Set<String> keys =
        Files.readAllLines(Path.of("plugins.config")).stream()
            .filter(line -> !line.endsWith("\"-\""))
            .flatMap(line -> MenuPlugIn.action(line.split("\"")[3]).questions.stream())
            .map(question -> '"' + question.key + '"')
            .collect(Collectors.toSet());
    for (Option option : Option.values()) {
      String spelt = option.spelt(Messages.SPELLING);
      boolean hasKey =
          keys.contains('"' + option.name().toLowerCase(Locale.ROOT) + '"') || option == Option.PE;
      assertTrue(hasKey ? keys.contains(spelt) : spelt.startsWith("the command line's --"), spelt);
    }
  }

  @Test
  void readsEveryFormOfValue() {
    Answers answers = parse(VALID);
    assertEquals("up [1]", answers.text(Questions.FIRST));
    assertEquals("it's]", answers.text(Questions.SECOND));
    assertEquals(0.05, answers.number(Questions.READOUT));
    assertTrue(answers.isOn(Questions.OVERWRITE));
    assertEquals(20.0, new SettingQuestions().read(answers).get(Setting.ALPHA));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      alpah=3 | "alpah"
      alpha=abc | "abc"
      alpha=1,5 | "1,5"
      alpha=NaN | "NaN"
      levels=2.5 | "2.5"
      solver=gauss | "gauss"
      phase=up | "up"
      readout=50 | "50"
      readout=5ms | "5ms"
      slices=0 | "0"
      overwrite=maybe | "maybe"
      alpha | "alpha" has no value
      alpha= beta=2 | "alpha" has no value
      first=c | "first" is given twice
      output=my results | "results"
      output=[open | "output=[open" is not closed
      """)
  void quotesWhatIsWrong(String mistake, String expected) {
    Fixtures.assertRefused(expected, () -> parse("first=a second=b " + mistake));
  }

  @Test
  void namesAMissingImage() {
    Fixtures.assertRefused("first=[...]", () -> parse("second=a"));
    Fixtures.assertRefused("\"second\"", () -> Fixtures.correct(Fixtures.image(0), null, ""));
  }

  @Test
  void takesEverySettingFromItsDeclaration() {
    Settings paper = Settings.defaults().with(Setting.PRESET, Preset.PAPER);
    Settings read = new SettingQuestions().read(parse("first=a second=b " + paper));
    assertEquals(paper, read);
    assertTrue(read.isChosen(Setting.RHO_RULE));
  }

  @Test
  void anyTitleSurvivesRecording() {
    Random random = new Random(1);
    for (int run = 0; run < RUNS; run++) {
      String first = noise(random, 1 + random.nextInt(8));
      String second = noise(random, 1 + random.nextInt(8));
      String line =
          MacroLine.format(
              new Answers().set(Questions.FIRST, first).set(Questions.SECOND, second), QUESTIONS);
      Answers replayed = MacroLine.parse(line, QUESTIONS);
      assertEquals(first, replayed.text(Questions.FIRST), line);
      assertEquals(second, replayed.text(Questions.SECOND), line);
    }
  }

  /** Run it for longer with {@code -Dfuzz.runs=1000000}. */
  @Test
  void aDamagedLineIsReadOrRefused() {
    Random random = new Random(2);
    int refused = 0;
    for (int run = 0; run < RUNS; run++) {
      StringBuilder line = new StringBuilder(VALID);
      for (int edit = random.nextInt(3); edit >= 0; edit--) {
        int at = random.nextInt(line.length() + 1);
        line.replace(at, at + random.nextInt(4), noise(random, random.nextInt(4)));
      }
      try {
        new SettingQuestions().read(parse(line.toString()));
      } catch (InputException expected) {
        refused++;
      } catch (RuntimeException e) {
        fail(line.toString(), e);
      }
    }
    assertTrue(refused > 0 && refused < RUNS, refused + " were refused");
  }

  private static String noise(Random random, int length) {
    StringBuilder text = new StringBuilder();
    random.ints(length, 0, TROUBLE.length()).forEach(i -> text.append(TROUBLE.charAt(i)));
    return text.toString();
  }
}
