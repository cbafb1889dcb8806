package org.epiunwarp.scan;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What the user says of a scan. A null leaves the matter to its files. Immutable. */
public final class Overrides {
  public static final Overrides NONE = new Overrides();

  @Nullable String direction;
  @Nullable Integer axis;
  private @Nullable Double readout;
  private @Nullable String volumes;
  private @Nullable Integer role;
  private boolean own;
  private @Nullable Values values;
  int slices;
  private boolean mirrored;

  private Overrides() {}

  /** Such as {@code j-}. */
  public Overrides direction(@Nullable String text) {
    return with(copy -> copy.direction = text);
  }

  /** The axis alone: 0, 1 or 2. The polarity is still that of the files, if they give this axis. */
  public Overrides axis(@Nullable Integer index) {
    return with(copy -> copy.axis = index);
  }

  public boolean givesDirection() {
    return direction != null || axis != null;
  }

  public Overrides readout(@Nullable Double seconds) {
    return with(copy -> copy.readout = seconds);
  }

  public @Nullable Double readout() {
    return readout;
  }

  /** The volumes to estimate a field from, counted from 0, such as {@code 0,4-6}. */
  public Overrides volumes(@Nullable String list) {
    return with(copy -> copy.volumes = list);
  }

  public @Nullable String volumes() {
    return volumes;
  }

  /**
   * The scan of a field, counted from 0, whose head position it shares and, by default, its
   * encoding.
   */
  public Overrides role(@Nullable Integer scan) {
    return with(copy -> copy.role = scan);
  }

  public @Nullable Integer role() {
    return role;
  }

  /** Says that it is the very scan that its role names, so that nothing about it is assumed. */
  public Overrides own() {
    return with(copy -> copy.own = true);
  }

  public boolean isOwn() {
    return own;
  }

  public Overrides values(@Nullable Values meaning) {
    return with(copy -> copy.values = meaning);
  }

  public @Nullable Values values() {
    return values;
  }

  /** Only the user can say that. */
  public boolean isLabels() {
    return values == Values.LABELS;
  }

  /** How many slices of a plain stack make a volume, or 0 to go by the images. */
  public Overrides slices(int count) {
    return with(copy -> copy.slices = count);
  }

  /** Whether it is stored as its own mirror image along its phase-encoding axis. */
  public Overrides mirrored(boolean on) {
    return with(copy -> copy.mirrored = on);
  }

  public boolean isMirrored() {
    return mirrored;
  }

  private Overrides with(Consumer<Overrides> change) {
    Overrides copy = new Overrides();
    copy.direction = direction;
    copy.axis = axis;
    copy.readout = readout;
    copy.volumes = volumes;
    copy.role = role;
    copy.own = own;
    copy.values = values;
    copy.slices = slices;
    copy.mirrored = mirrored;
    change.accept(copy);
    return copy;
  }
}
