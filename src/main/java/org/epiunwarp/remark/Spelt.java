package org.epiunwarp.remark;

import java.util.BitSet;

/** Words that depend on the front that shows them. */
@FunctionalInterface
public interface Spelt {
  String spelt(Spelling spelling);

  /** An image's axis 0, 1 or 2. */
  static Spelt axis(int axis) {
    return spelling -> spelling.axis(axis);
  }

  /** Such as "volumes 1-5, 7 (counted from 0)". */
  static Spelt volumes(BitSet fromZero) {
    BitSet kept = (BitSet) fromZero.clone();
    return spelling -> {
      BitSet counted = new BitSet();
      kept.stream().forEach(volume -> counted.set(volume + spelling.firstVolume()));
      return Numbers.ranges("volume", counted) + " (counted from " + spelling.firstVolume() + ")";
    };
  }

  static Spelt volume(int fromZero) {
    BitSet one = new BitSet();
    one.set(fromZero);
    return volumes(one);
  }
}
