package org.epiunwarp.settings;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsTest {
  private final Settings paper = Settings.defaults().with(Setting.PRESET, Preset.PAPER);

  @Test
  void thePaperPresetHoldsThePublishedValues() {
    assertEquals(50, paper.get(Setting.ALPHA));
    assertEquals(10, paper.get(Setting.BETA));
    assertEquals(3, paper.get(Setting.LEVELS));
    assertEquals(Preconditioner.BLOCK, paper.get(Setting.PRECONDITIONER));
    assertFalse(paper.get(Setting.MOTION));
  }

  @Test
  void aChoiceWinsOverThePresetInEitherOrderUntilSetToAuto() {
    Settings chosen =
        Settings.defaults().with(Setting.ALPHA, 2.0).with(Setting.PRESET, Preset.PAPER);
    assertEquals(paper.with(Setting.ALPHA, 2.0), chosen);
    assertEquals(2, chosen.get(Setting.ALPHA));
    assertEquals(paper, chosen.withText(Setting.ALPHA, "auto"));
  }

  @Test
  void everySettingReadsBackFromItsText() {
    Settings copy = Settings.defaults();
    for (Setting<?> setting : Setting.all()) {
      copy = copy.withText(setting, paper.text(setting));
    }
    assertEquals(paper, copy);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "abc", "NaN", "Infinity", "-1", "1e99", "5f", "0x10"})
  void aBadNumberIsQuotedWithTheRange(String text) {
    String message =
        assertThrows(IllegalArgumentException.class, () -> paper.withText(Setting.ALPHA, text))
            .getMessage();
    assertEquals("alpha must be " + Setting.ALPHA.range() + ", not \"" + text + "\".", message);
  }
}
