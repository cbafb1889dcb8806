package org.epiunwarp.job.source.reversed;

import org.epiunwarp.InputException;
import org.epiunwarp.engine.grid.Vectors;
import org.epiunwarp.engine.series.Weighting;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Refusal;

/** Whether two series hold the same contrast in each volume, so that they can be combined. */
public final class DiffusionMatch {
  private static final double B_VALUE_TOLERANCE = 0.05;
  private static final double LEAST_COSINE = Math.cos(Math.toRadians(3));

  private DiffusionMatch() {}

  /** Whether these are diffusion series that {@link #require} accepts. */
  public static boolean isWorthOffering(ReversedScans pair) {
    if (!pair.onGrid(0).gradients().hasWeighted()) {
      return false;
    }
    try {
      require(pair);
      return true;
    } catch (InputException differ) {
      return false;
    }
  }

  /** Series without .bval files need only be equally long. */
  public static void require(ReversedScans pair) {
    if (pair.scans.size() > 2) {
      throw refusal(pair, "only a pair can");
    }
    int volumes = pair.onGrid(0).volumes();
    if (volumes != pair.onGrid(1).volumes()) {
      throw refusal(pair, "they have " + volumes + " and " + pair.onGrid(1).volumes() + " volumes");
    }
    double[] firstValues = pair.onGrid(0).gradients().bValues();
    double[] secondValues = pair.onGrid(1).gradients().bValues();
    if (firstValues == null && secondValues == null) {
      return;
    }
    double[][] firstDirections = pair.onGrid(0).gradients().directions();
    double[][] secondDirections = pair.onGrid(1).gradients().directions();
    if (firstValues == null
        || secondValues == null
        || firstDirections == null
        || secondDirections == null) {
      throw refusal(pair, "a .bval or .bvec file is missing or unusable");
    }
    for (int v = 0; v < volumes; v++) {
      if (!agree(firstValues[v], secondValues[v], firstDirections[v], secondDirections[v])) {
        throw refusal(
            pair, "volume " + v + " has different b-values or diffusion directions in the two");
      }
    }
  }

  /** Diffusion does not tell a direction from its opposite. */
  private static boolean agree(double firstB, double secondB, double[] u, double[] v) {
    double greater = Math.max(firstB, secondB);
    return greater <= Weighting.GREATEST_UNWEIGHTED
        || (Math.abs(firstB - secondB) <= B_VALUE_TOLERANCE * greater
            && Math.abs(Vectors.dot(u, v))
                >= LEAST_COSINE * Math.sqrt(Vectors.dot(u, u) * Vectors.dot(v, v)));
  }

  private static InputException refusal(ReversedScans pair, String cause) {
    return InputException.of(
        Refusal.NOT_A_PAIR,
        MatchedScans.names(pair.scans),
        "they cannot be combined volume by volume, because %s. Leave out %s.",
        cause,
        Option.COMBINE_SERIES);
  }
}
