package org.epiunwarp.engine.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.epiunwarp.engine.algebra.LeastSquares;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.warp.VolumeMap;

/**
 * Volumes of like b-value, which predict each other. With y their values at a point of the head and
 * P the {@link Smoother}, their term of the objective is {@code ½ Σ yᵀPy / σ²}.
 *
 * <p>Its Hessian is taken as {@code P ⊗ G}, with one Gram matrix G of image derivatives for all
 * volumes. That slows convergence a little, and does not move the solution.
 */
final class Shell {
  /**
   * The ratio of b-values that parts two shells, and that of brightness within one, as of echo
   * times.
   */
  private static final double SHELL_GAP = 1.5;

  private static final double BAND_GAP = 1.25;

  /** A shell or a band of fewer volumes joins its neighbour. */
  private static final int FEWEST = 5;

  /** Neighbouring points share their errors, so they count as no more than so many. */
  private static final double INDEPENDENT_POINTS = 2000;

  /** Misalignment is slow too, and must not silence the images that would mend it. */
  private static final double FEWEST_POINTS = 200;

  /** Fast variations are still there to be used, so the slow ones understate the count. */
  private static final double POINTS_PER_SLOW = 8;

  /** Added to P in the Hessian, for what anisotropy adds to G. */
  private static final double DAMPING = 0.1;

  private static final double OUTLIER = 5;
  private static final int FULL = 20;
  private static final int GRAM_VOLUMES = 6;

  final List<Member> members;

  /** One for each band of like brightness that holds no anchor. */
  final List<Tie> ties = new ArrayList<>();

  private final Signal signal;
  private Smoother smoother;
  private DMatrixRMaj gram = new DMatrixRMaj(VolumeMap.PARAMETERS, VolumeMap.PARAMETERS);

  /** What the others predicted for each volume, when last looked at. */
  private float[][] predicted = {};

  /**
   * The same for the images' gradients, which change little once the volumes are nearly in place.
   */
  private float[][][] gradients = {};

  private Shell(List<Member> members) {
    this.members = members;

    for (List<Member> band : cut(members, member -> member.level, BAND_GAP)) {
      if (band.stream().noneMatch(member -> member.track.anchored)) {
        ties.add(new Tie(band));
      }
      // Within a band, brightness varies with the distortion, and would excuse a difference in
      // that.
      double level = band.stream().mapToDouble(member -> member.level).average().orElse(0);
      band.forEach(member -> member.level = level);
    }
    signal = Signal.of(members);
    smoother = signal.smoother(IntStream.range(0, members.size()).toArray());
  }

  /** Only a gap parts two shells, so b-values that lie on none all predict each other. */
  static List<Shell> of(List<Member> all) {
    List<Member> faint = new ArrayList<>();
    List<Member> weighted = new ArrayList<>();
    all.forEach(member -> (member.track.bValue > Signal.FAINT ? weighted : faint).add(member));
    List<List<Member>> parts = cut(weighted, member -> Math.log(member.track.bValue), SHELL_GAP);
    parts.add(0, faint);
    return parts.stream()
        .filter(part -> part.size() > 1)
        .map(Shell::new)
        .collect(Collectors.toList());
  }

  /**
   * Sorts volumes by a logarithm, and cuts them at each gap in it that leaves neither side short.
   */
  private static List<List<Member>> cut(
      List<Member> all, ToDoubleFunction<Member> key, double ratio) {
    List<Member> sorted = new ArrayList<>(all);
    sorted.sort(Comparator.comparingDouble(key));
    List<List<Member>> pieces = new ArrayList<>();
    int from = 0;
    for (int next = FEWEST; next <= sorted.size() - FEWEST; next++) {
      double gap = key.applyAsDouble(sorted.get(next)) - key.applyAsDouble(sorted.get(next - 1));
      if (next - from >= FEWEST && gap > Math.log(ratio)) {
        pieces.add(sorted.subList(from, next));
        from = next;
      }
    }
    pieces.add(sorted.subList(from, sorted.size()));
    return pieces;
  }

  /**
   * Looks at its volumes as they are mapped now, and writes their rows of the gradient.
   *
   * @param afresh whether to find the images' derivatives again, as a new level must
   */
  void linearise(
      List<Viewpoint> viewpoints,
      int level,
      boolean afresh,
      BiConsumer<Tie, Observation> tying,
      DMatrixRMaj gradient) {
    int count = members.size();
    Observation[] seen = new Observation[count];
    Parallel.forEach(
        count,
        v -> {
          Member member = members.get(v);
          Viewpoint from = viewpoints.get(member.series);
          FitImage image = member.images[level];
          Observation one =
              afresh ? from.look(image, member.track.map) : from.glance(image, member.track.map);
          member.track.brightness = one.normalise();
          seen[v] = afresh ? one : one.withGradient(gradients[v]);
        });
    for (Tie tie : ties) {
      tying.accept(
          tie,
          Observation.mean(
              tie.members.stream()
                  .map(member -> seen[members.indexOf(member)])
                  .collect(Collectors.toList())));
    }
    smoother = signal.smoother(IntStream.range(0, count).toArray());
    float[][] values = Arrays.stream(seen).map(one -> one.values).toArray(float[][]::new);
    float[][] coefficients = smoother.coefficients(values);
    float[][] residuals = new float[count][];
    Parallel.forEach(count, v -> residuals[v] = smoother.residual(v, values[v], coefficients));
    float[] variances = variances(residuals);
    double noise = Math.max(Float.MIN_NORMAL, Rows.total(variances) / variances.length);

    signal.learn(smoother, coefficients, noise);
    // A volume's own noise must not be in its derivatives, or it would pull the fit.
    // A second direction repeats each contrast, so anisotropy misleads a full shell less.
    long series =
        count < FULL ? 1 : members.stream().mapToInt(member -> member.series).distinct().count();
    double points = Math.min(INDEPENDENT_POINTS, series * independentPoints(seen, residuals));

    smoother.predict(values);
    predicted = values;
    gradients = Arrays.stream(seen).map(one -> one.gradient).toArray(float[][][]::new);
    for (int a = 0; afresh && a < 3; a++) {
      int axis = a;
      smoother.predict(Arrays.stream(seen).map(one -> one.gradient[axis]).toArray(float[][]::new));
    }
    float[] precisions = new float[variances.length];
    for (int n = 0; n < precisions.length; n++) {
      precisions[n] = (float) (1 / (variances[n] + noise));
    }
    Rows.scale(precisions, (float) (points / noise / Rows.total(precisions)), precisions);
    if (level > 0) {
      Shading shading = new Shading(viewpoints.get(0).probes, variances, precisions);
      Parallel.forEach(count, v -> shading.removeFrom(residuals[v]));
    }
    differentiate(seen, residuals, precisions, viewpoints.get(0).probes.few(), gradient);
  }

  /**
   * Anisotropy that the prediction misses varies slowly, and so averages out far less than noise.
   * Its share of the residuals tells how many independent points they are worth.
   */
  private static double independentPoints(Observation[] seen, float[][] residuals) {
    double slow = Parallel.sum(seen.length, v -> seen[v].slowShare(residuals[v])) / seen.length;
    return slow > 0 ? Math.max(FEWEST_POINTS, POINTS_PER_SLOW / slow) : INDEPENDENT_POINTS;
  }

  /** At each point, how far the volumes scatter about their prediction. */
  private float[] variances(float[][] residuals) {
    double freedom = 0;
    for (int v = 0; v < residuals.length; v++) {
      freedom += smoother.entry(v, v);
    }
    float[] variances = new float[residuals[0].length];
    for (float[] residual : residuals) {
      Rows.addProduct(variances, (float) (1 / freedom), residual, residual);
    }
    return variances;
  }

  private void differentiate(
      Observation[] seen, float[][] residuals, float[] precisions, int few, DMatrixRMaj gradient) {
    int count = seen.length;
    int stride = (count + GRAM_VOLUMES - 1) / GRAM_VOLUMES;
    DMatrixRMaj[] grams = new DMatrixRMaj[(count + stride - 1) / stride];
    DMatrixRMaj own = new DMatrixRMaj(count, VolumeMap.PARAMETERS);
    Parallel.forEach(
        count,
        v -> {
          float[] weights = seen[v].robustWeights(residuals[v], OUTLIER);
          Rows.multiply(weights, weights, precisions);
          if (v % stride == 0) {
            float[][] derivatives = seen[v].byPoseAndEddy();
            LeastSquares normal = new LeastSquares(derivatives.length);
            normal.addColumns(derivatives, residuals[v], weights, few);
            grams[v / stride] = normal.matrix(0, 0);
          }

          Rows.multiply(weights, weights, residuals[v]);
          System.arraycopy(seen[v].pull(weights), 0, own.data, v * own.numCols, own.numCols);
        });
    gram = new DMatrixRMaj(VolumeMap.PARAMETERS, VolumeMap.PARAMETERS);
    for (DMatrixRMaj one : grams) {
      CommonOps_DDRM.addEquals(gram, 1.0 / grams.length, one);
    }
    // The images say nothing of a move that all of them share.
    addRows(centred(own), gradient);
  }

  /** Adds the Hessian times x. */
  void addProduct(DMatrixRMaj x, DMatrixRMaj out) {
    DMatrixRMaj own = new DMatrixRMaj(members.size(), x.numCols);
    for (int v = 0; v < own.numRows; v++) {
      System.arraycopy(x.data, members.get(v).row * x.numCols, own.data, v * x.numCols, x.numCols);
    }
    DMatrixRMaj smoothed = smoother.apply(centred(own));
    CommonOps_DDRM.addEquals(smoothed, DAMPING, own);
    addRows(CommonOps_DDRM.mult(smoothed, gram, null), out);
    ties.forEach(tie -> tie.addProduct(x, out));
  }

  /** Adds its part of each volume's diagonal block. */
  void addBlocks(DMatrixRMaj[] blocks) {
    for (int v = 0; v < members.size(); v++) {
      CommonOps_DDRM.addEquals(blocks[members.get(v).row], smoother.entry(v, v) + DAMPING, gram);
    }
  }

  /** Takes each column's mean from it, in place. */
  private static DMatrixRMaj centred(DMatrixRMaj x) {
    DMatrixRMaj sums = CommonOps_DDRM.sumCols(x, null);
    for (int i = 0; i < x.getNumElements(); i++) {
      x.data[i] -= sums.data[i % x.numCols] / x.numRows;
    }
    return x;
  }

  private void addRows(DMatrixRMaj own, DMatrixRMaj all) {
    for (int i = 0; i < own.getNumElements(); i++) {
      all.add(members.get(i / own.numCols).row, i % own.numCols, own.data[i]);
    }
  }

  /** Its slices, as the last prediction shows them. */
  ShellSlices slices() {
    return new ShellSlices(members, signal, predicted);
  }
}
