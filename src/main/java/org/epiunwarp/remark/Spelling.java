package org.epiunwarp.remark;

import java.util.Locale;

/** How a front names options and axes. */
public interface Spelling {
  /** The command line's, which stored reports and exception messages use too. */
  Spelling STANDARD =
      new Spelling() {
        @Override
        public String option(Option option) {
          return "--" + option.name().toLowerCase(Locale.ROOT).replace('_', '-');
        }

        @Override
        public String axis(int axis) {
          return "ijk".substring(axis, axis + 1);
        }
      };

  String option(Option option);

  /** The number of a series' first volume. */
  default int firstVolume() {
    return 0;
  }

  /** The name of an image's axis 0, 1 or 2. */
  String axis(int axis);
}
