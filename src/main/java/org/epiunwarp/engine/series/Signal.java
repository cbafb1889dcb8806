package org.epiunwarp.engine.series;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Vectors;

/**
 * How the signal of a shell varies with the gradient. It is even and smooth on the sphere, so two
 * volumes at an angle θ covary as {@code a₀ + a₂ P₂(cos θ) + a₄ P₄(cos θ)}, beside their noise. Its
 * mean is a cubic in the logarithm of b, and varies with the brightness, which tells of the echo
 * time.
 */
final class Signal {
  /**
   * In s/mm². So faint a weighting leaves a volume more like an unweighted one than like a shell.
   */
  static final double FAINT = 100;

  /** How far the contrast changes with the logarithm of b or of the brightness, over the noise. */
  private static final double TONE = 5;

  /** a₀ over the noise's variance. Nothing is assumed of the mean. */
  private static final double FREE = 1e6;

  /**
   * The bounds of a₂ over the noise's variance. With few directions a prediction could follow its
   * own volume's misplacement, and then none would be found. So the upper one is lowered as the
   * square of their number, below so many.
   */
  private static final double LEAST = 0.02;

  private static final double MOST = 6;
  private static final double MANY_VOLUMES = 30;

  /** The most that a₄ is of a₂. */
  private static final double MOST_DETAIL = 0.3;

  /** By volume, features whose inner products are P₂, and those for P₄. */
  private final double[][][] harmonics = new double[2][][];

  /** a₂ and a₄ over the noise's variance. */
  private final double[] ratios = {0.3, 0.02};

  /** By volume, features for the contrast that the b-value and the echo time give. */
  private final double[][] tones;

  static Signal of(List<Member> members) {
    boolean weighted = members.get(0).track.bValue > FAINT;
    double[] weighting = centred(members, member -> weighted ? Math.log(member.track.bValue) : 0);
    double[] level = centred(members, member -> member.level);
    double[][] tones = new double[members.size()][];
    Arrays.setAll(
        tones,
        v -> {
          double u = weighting[v];
          return DoubleStream.of(level[v], u, u * u / 2, u * u * u / 6)
              .map(x -> TONE * x)
              .toArray();
        });
    Signal signal =
        new Signal(
            members.stream().map(m -> m.track.direction).toArray(double[][]::new), weighted, tones);
    // The term of order 2n grows as the n-th power of b.
    for (int order = 0; order < 2; order++) {
      for (int v = 0; v < tones.length; v++) {
        double growth = Math.exp((order + 1) * weighting[v]);
        signal.harmonics[order][v] =
            Arrays.stream(signal.harmonics[order][v]).map(x -> growth * x).toArray();
      }
    }
    return signal;
  }

  private static double[] centred(List<Member> members, ToDoubleFunction<Member> value) {
    double mean = members.stream().mapToDouble(value).average().orElse(0);
    return members.stream().mapToDouble(member -> value.applyAsDouble(member) - mean).toArray();
  }

  Signal(double[][] directions, boolean weighted, double[][] tones) {
    this.tones = tones;
    harmonics[0] = factor(directions, weighted ? 5 : 0, c -> (3 * c * c - 1) / 2);
    harmonics[1] = factor(directions, weighted ? 9 : 0, c -> ((35 * c * c - 30) * c * c + 3) / 8);
  }

  /** A pivoted Cholesky factor of a kernel, whose rank is known. */
  private static double[][] factor(double[][] directions, int rank, DoubleUnaryOperator kernel) {
    double[][] rows = new double[directions.length][rank];
    for (int k = 0; k < rank; k++) {
      int pivot = 0;
      for (int v = 1; v < rows.length; v++) {
        pivot = Vectors.dot(rows[v], rows[v]) < Vectors.dot(rows[pivot], rows[pivot]) ? v : pivot;
      }
      double left = 1 - Vectors.dot(rows[pivot], rows[pivot]);
      double[] known = rows[pivot].clone();
      for (int v = 0; left > 1e-6 && v < rows.length; v++) {
        double covariance = kernel.applyAsDouble(Vectors.dot(directions[v], directions[pivot]));
        rows[v][k] = (covariance - Vectors.dot(rows[v], known)) / Math.sqrt(left);
      }
    }
    return rows;
  }

  /** For some of the shell's volumes. */
  Smoother smoother(int[] volumes) {
    double[][] rows = new double[volumes.length][];
    Arrays.setAll(
        rows,
        n ->
            Stream.of(
                    DoubleStream.of(Math.sqrt(FREE)),
                    scaled(0, volumes[n]),
                    scaled(1, volumes[n]),
                    Arrays.stream(tones[volumes[n]]))
                .flatMapToDouble(part -> part)
                .toArray());
    return new Smoother(rows);
  }

  private DoubleStream scaled(int order, int volume) {
    return Arrays.stream(harmonics[order][volume]).map(value -> value * Math.sqrt(ratios[order]));
  }

  /** One step towards the most likely a₂ and a₄, by MacKay's rule. */
  void learn(Smoother used, float[][] coefficients, double noiseVariance) {
    int feature = 1;
    for (int order = 0; order < 2; order++) {
      double squares = 0;
      double determined = Float.MIN_NORMAL;
      for (int k = 0; k < harmonics[order][0].length; k++, feature++) {
        squares +=
            Rows.dot(coefficients[feature], coefficients[feature]) / coefficients[feature].length;
        determined += used.determined(feature);
      }
      ratios[order] *= squares / (determined * noiseVariance);
    }

    double many = Math.min(1, tones.length / MANY_VOLUMES);
    ratios[0] = ratios[0] > LEAST ? Math.min(MOST * many * many, ratios[0]) : LEAST;
    ratios[1] =
        ratios[1] > LEAST * LEAST ? Math.min(MOST_DETAIL * ratios[0], ratios[1]) : LEAST * LEAST;
  }
}
