package org.epiunwarp.cli;

import org.epiunwarp.InputException;
import org.epiunwarp.remark.Refusal;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A mixin for plain stacks, which have no header to tell their volumes apart. */
final class StackOptions {
  @Option(
      names = "--slices",
      paramLabel = "N",
      description = "The slices in each volume of a plain TIFF stack. Default: from the images.")
  private @Nullable Integer slices;

  /** Zero when it is not given. */
  int slices() {
    if (slices != null && slices < 1) {
      throw new InputException(Refusal.BAD_OPTION.say("--slices must be above 0, not %d.", slices));
    }
    return slices == null ? 0 : slices;
  }
}
