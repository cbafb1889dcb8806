package org.epiunwarp.settings;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One choice that a user can make: its key, range, help and defaults. A setting with no default is
 * automatic, which is spelt {@code auto}.
 *
 * @param <T> the type of its values
 */
public final class Setting<T> {
  public static final Setting<Preset> PRESET =
      new Setting<>(
          "preset",
          "Preset",
          "The model: default is the accurate one, paper the published one.",
          Domain.of(Preset.class),
          Preset.DEFAULT,
          Preset.PAPER);

  public static final Setting<Double> SMOOTHNESS =
      new Setting<>(
          "smoothness",
          "Smoothness",
          "A factor on the field's smoothness. Try 10 for a smoother field, 0.1 for a sharper one.",
          Domain.numbers(1e-3, 1e3),
          1.0,
          1.0);

  public static final Setting<Boolean> MOTION =
      new Setting<>(
          "motion",
          "Head motion",
          "Whether to estimate and undo head motion between the two scans.",
          Domain.onOrOff(),
          true,
          false);

  public static final Setting<Solver> SOLVER =
      new Setting<>(
          "solver",
          "Solver",
          "ADMM, or the slower Gauss-Newton with conjugate gradients.",
          Domain.of(Solver.class),
          Solver.ADMM,
          Solver.ADMM);

  public static final Setting<Double> ALPHA =
      new Setting<>(
          "alpha",
          "Alpha",
          "The weight of the field's squared gradient.",
          Domain.numbers(1e-6, 1e9),
          1.0,
          50.0);

  public static final Setting<Double> BETA =
      new Setting<>(
          "beta",
          "Beta",
          "Gauss-Newton: the weight of the barrier that keeps the image from folding.",
          Domain.numbers(1e-6, 1e9),
          10.0,
          10.0);

  public static final Setting<Integer> LEVELS =
      new Setting<>(
          "levels",
          "Levels",
          "How many grids to solve on, from coarse to fine. A small image has fewer.",
          Domain.wholeNumbers(1, 12),
          null,
          3);

  public static final Setting<Preconditioner> PRECONDITIONER =
      new Setting<>(
          "preconditioner",
          "Preconditioner",
          "Gauss-Newton: the preconditioner of the conjugate gradients.",
          Domain.of(Preconditioner.class),
          Preconditioner.DCT,
          Preconditioner.BLOCK);

  public static final Setting<RhoRule> RHO_RULE =
      new Setting<>(
          "rho_rule",
          "Rho rule",
          "ADMM: how the penalty rho changes.",
          Domain.of(RhoRule.class),
          RhoRule.RISING,
          RhoRule.FLOOR);

  public static final Setting<Double> RHO =
      new Setting<>(
          "rho",
          "Rho",
          "ADMM: the penalty rho at the start.",
          Domain.numbers(1e-3, 1e9),
          null,
          null);

  public static final Setting<Restart> RESTART =
      new Setting<>(
          "restart",
          "Restart",
          "ADMM: how a finer level starts (the paper's strategies 1, 2 and 3).",
          Domain.of(Restart.class),
          Restart.AVERAGE,
          Restart.AVERAGE);

  public static final Setting<Integer> ITERATIONS =
      new Setting<>(
          "iterations",
          "Iterations",
          "The most iterations on a level.",
          Domain.wholeNumbers(1, 100_000),
          null,
          null);

  public static final Setting<Double> TOLERANCE =
      new Setting<>(
          "tolerance",
          "Tolerance",
          "A factor on the solver's stopping tolerances. With 0, it runs as long as it can.",
          Domain.numbers(0, 1e3),
          1.0,
          1.0);

  public static final Setting<Integer> THREADS =
      new Setting<>(
          "threads",
          "Threads",
          "How many threads to use. It does not change the result.",
          Domain.wholeNumbers(1, 1024),
          null,
          null);

  /** How an automatic value is spelt. */
  public static final String AUTO = "auto";

  private static final List<Setting<?>> ALL =
      Collections.unmodifiableList(
          Arrays.asList(
              PRESET,
              SMOOTHNESS,
              MOTION,
              SOLVER,
              ALPHA,
              BETA,
              LEVELS,
              PRECONDITIONER,
              RHO_RULE,
              RHO,
              RESTART,
              ITERATIONS,
              TOLERANCE,
              THREADS));

  final Domain<T> domain;
  private final String key;
  private final String label;
  private final String help;
  private final @Nullable T usual;
  private final @Nullable T published;

  private Setting(
      String key,
      String label,
      String help,
      Domain<T> domain,
      @Nullable T usual,
      @Nullable T published) {
    this.key = key;
    this.label = label;
    this.help = help;
    this.domain = domain;
    this.usual = usual;
    this.published = published;
  }

  public static List<Setting<?>> all() {
    return ALL;
  }

  /** The key in a macro. With dashes for its underscores, it is the command line's flag. */
  public String key() {
    return key;
  }

  public String label() {
    return label;
  }

  public String help() {
    return help;
  }

  /** The allowed values in words, such as "a whole number from 1 to 12". */
  public String range() {
    return domain.description;
  }

  /** The allowed words. A number has none. */
  public List<String> choices() {
    return domain.choices;
  }

  Optional<T> defaultFor(Preset preset) {
    return Optional.ofNullable(preset == Preset.PAPER ? published : usual);
  }

  T parse(String text) {
    T value = domain.read(text);
    if (value == null) {
      throw new IllegalArgumentException(key + " must be " + range() + ", not \"" + text + "\".");
    }
    return value;
  }

  @Override
  public String toString() {
    return key;
  }
}
