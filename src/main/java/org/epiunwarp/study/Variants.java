package org.epiunwarp.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.epiunwarp.settings.Preconditioner;
import org.epiunwarp.settings.RhoRule;
import org.epiunwarp.settings.Setting;
import org.epiunwarp.settings.Settings;

/** The choices that are compared: the paper's, and the preset's own where that is another. */
final class Variants {
  private Variants() {}

  static List<Preconditioner> preconditioners(Settings settings) {
    return including(
        settings.get(Setting.PRECONDITIONER),
        Arrays.asList(
            Preconditioner.BLOCK, Preconditioner.JACOBI, Preconditioner.SGS, Preconditioner.NONE));
  }

  static List<RhoRule> rhoRules(Settings settings) {
    return including(
        settings.get(Setting.RHO_RULE),
        Arrays.asList(RhoRule.FLOOR, RhoRule.ADAPTIVE, RhoRule.FIXED));
  }

  /** A choice as the command line spells it. */
  static String word(Enum<?> choice) {
    return choice.name().toLowerCase(Locale.ROOT);
  }

  private static <T> List<T> including(T own, List<T> published) {
    List<T> all = new ArrayList<>(published);
    if (!all.contains(own)) {
      all.add(own);
    }
    return all;
  }
}
