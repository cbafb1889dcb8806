package org.epiunwarp.job.pair;

import java.nio.file.Path;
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
    if (scans.first.bval() == null
        || scans.first.chosen.cardinality() == scans.first.series.volumes()) {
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
    int volumes = scans.first.series.volumes();
    if (volumes != scans.second.series.volumes()) {
      throw refusal(
          scans, "they have " + volumes + " and " + scans.second.series.volumes() + " volumes");
    }
    Path firstBval = scans.first.bval();
    Path secondBval = scans.second.bval();
    if (firstBval == null && secondBval == null) {
      return;
    }
    Path firstBvec = Gradients.bvecBeside(scans.first.request.file);
    Path secondBvec = Gradients.bvecBeside(scans.second.request.file);
    if (firstBval == null || secondBval == null || firstBvec == null || secondBvec == null) {
      throw refusal(scans, "a .bval or .bvec file is missing");
    }
    double[] firstValues = scans.first.bValues(firstBval);
    double[] secondValues = scans.second.bValues(secondBval);
    double[][] firstDirections = scans.first.diffusionDirections(firstBvec);
    double[][] secondDirections = scans.second.diffusionDirections(secondBvec);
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
