package org.epiunwarp.remark;

/** Words that depend on the front that shows them. */
@FunctionalInterface
public interface Spelt {
  String spelt(Spelling spelling);

  /** An image's axis 0, 1 or 2. */
  static Spelt axis(int axis) {
    return spelling -> spelling.axis(axis);
  }
}
