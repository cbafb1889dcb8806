package org.epiunwarp.job.pair;

import org.epiunwarp.InputException;
import org.epiunwarp.format.text.Gradients;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Refusal;

/** Whether two series hold the same contrast in each volume, so that they can be combined. */
public final class DiffusionMatch {
  private static final double B_VALUE_TOLERANCE = 0.05;
  private static final double LEAST_COSINE = Math.cos(Math.toRadians(3));

  private DiffusionMatch() {}

  /** Whether these are diffusion series that {@link #require} accepts. */
  public static boolean isWorthOffering(MatchedScans scans) {
    if (!scans.first.gradients().hasWeighted()) {
      return false;
    }
    try {
      require(scans);
      return true;
    } catch (InputException differ) {
      return false;
    }
  }

  /** Series without .bval files need only be equally long. */
  public static void require(MatchedScans scans) {
    if (scans.all.size() > 2) {
      throw refusal(scans, "only a pair can");
    }
    int volumes = scans.first.series.volumes();
    if (volumes != scans.second.series.volumes()) {
      throw refusal(
          scans, "they have " + volumes + " and " + scans.second.series.volumes() + " volumes");
    }
    double[] firstValues = scans.first.gradients().bValues();
    double[] secondValues = scans.second.gradients().bValues();
    if (firstValues == null && secondValues == null) {
      return;
    }
    double[][] firstDirections = scans.first.gradients().directions();
    double[][] secondDirections = scans.second.gradients().directions();
    if (firstValues == null
        || secondValues == null
        || firstDirections == null
        || secondDirections == null) {
      throw refusal(scans, "a .bval or .bvec file is missing or unusable");
    }
    for (int v = 0; v < volumes; v++) {
      if (!agree(firstValues[v], secondValues[v], firstDirections[v], secondDirections[v])) {
        throw refusal(
            scans, "volume " + v + " has different b-values or diffusion directions in the two");
      }
    }
  }

  /** Diffusion does not tell a direction from its opposite. */
  private static boolean agree(double firstB, double secondB, double[] u, double[] v) {
    double greater = Math.max(firstB, secondB);
    return greater <= Gradients.GREATEST_UNWEIGHTED
        || (Math.abs(firstB - secondB) <= B_VALUE_TOLERANCE * greater
            && Math.abs(dot(u, v)) >= LEAST_COSINE * Math.sqrt(dot(u, u) * dot(v, v)));
  }

  private static double dot(double[] u, double[] v) {
    return u[0] * v[0] + u[1] * v[1] + u[2] * v[2];
  }

  private static InputException refusal(MatchedScans scans, String cause) {
    return InputException.of(
        Refusal.NOT_A_PAIR,
        scans.names(),
        "they cannot be combined volume by volume, because %s. Leave out %s.",
        cause,
        Option.COMBINE_SERIES);
  }
}
