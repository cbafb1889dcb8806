package org.epiunwarp.engine.model;

import java.util.function.UnaryOperator;
import org.epiunwarp.engine.grid.Volume;
import org.jspecify.annotations.Nullable;

/** Where a pair's two images can be compared. */
public final class Coverage {
  public static final Coverage WHOLE = new Coverage(true, null, null);

  /** Whether what leaves a column comes back at its other end, as in a scan but not in a crop. */
  public final boolean wraps;

  /** For each image, the part of each of its own, distorted cells that it did not see. */
  public final @Nullable Pair gaps;

  /** A factor from 0 to 1 on each corrected cell's residual, on any grid. */
  public final @Nullable Volume trust;

  private Coverage(boolean wraps, @Nullable Pair gaps, @Nullable Volume trust) {
    this.wraps = wraps;
    this.gaps = gaps;
    this.trust = trust;
  }

  public Coverage wrapping(boolean on) {
    return new Coverage(on, gaps, trust);
  }

  public Coverage withGaps(@Nullable Pair unseen) {
    return new Coverage(wraps, unseen, trust);
  }

  public Coverage withTrust(Volume factors) {
    return new Coverage(wraps, gaps, factors);
  }

  /** Only undoing a motion gives cells a trust of their own. */
  boolean isResampled() {
    return trust != null;
  }

  public boolean isWhole() {
    return wraps && gaps == null && trust == null;
  }

  Coverage map(UnaryOperator<Pair> ofGaps) {
    return gaps == null ? this : withGaps(ofGaps.apply(gaps));
  }
}
