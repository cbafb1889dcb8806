package org.epiunwarp.report;

import org.epiunwarp.engine.field.Solution;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.settings.Preset;
import org.epiunwarp.settings.Setting;
import org.epiunwarp.settings.Settings;
import org.epiunwarp.settings.Solver;

/** What was done, in a paragraph for a paper's methods section. */
final class Methods {
  private Methods() {}

  static String paragraph(Solution solution, String version) {
    Settings settings = solution.facts.settings;
    String alpha =
        "α = " + Numbers.text(solution.facts.weights.getOrDefault("alpha", Double.NaN), 3);
    String smoothness =
        settings.get(Setting.PRESET) == Preset.PAPER
            ? "a penalty on the field's gradient (" + alpha + ")"
            : "penalties on the field's gradient ("
                + alpha
                + ") and on its curvature, the latter weighted by the noise estimated from the pair, and allowing for a smooth difference in brightness";
    String solver =
        settings.get(Setting.SOLVER) == Solver.ADMM
            ? "the alternating direction method of multipliers"
            : "a Gauss-Newton method with conjugate gradients";
    String motion =
        !solution.pose(1).isNone()
            ? " Rigid head motion between the two scans was estimated with the field and undone."
            : "";
    return "Susceptibility distortion was corrected with EPI Unwarp"
        + (version.isEmpty() ? "" : " " + version)
        + ", from two scans with opposite phase encoding, following Macdonald and Ruthotto"
        + " (Efficient Numerical Optimization for Susceptibility Artifact Correction of EPI-MRI)."
        + " The displacement along the phase-encoding axis was estimated by minimising the"
        + " difference between the two corrected scans, with "
        + smoothness
        + ", using "
        + solver
        + " from coarse to fine grids."
        + motion
        + " Intensities were modulated by the Jacobian of the displacement.";
  }
}
