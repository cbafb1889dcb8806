package org.epiunwarp.engine.series;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.IntStream;
import org.epiunwarp.engine.grid.Parallel;
import org.epiunwarp.engine.grid.Vectors;

/** Finds the slices that a {@link Shell}'s volumes lost, and the volumes that can make them up. */
final class ShellSlices {
  private static final int MOST_PREDICTORS = 24;

  private final List<Member> members;
  private final Signal signal;

  /** What the others predict for each volume. */
  private final float[][] predicted;

  ShellSlices(List<Member> members, Signal signal, float[][] predicted) {
    this.members = members;
    this.signal = signal;
    this.predicted = predicted;
  }

  /** Judges the slices by the prediction, and makes up their losses in the fine copies. */
  void findLostSlices(List<Viewpoint> viewpoints, Slices slices) {
    if (members.size() < SliceLoss.FEWEST_VOLUMES) {
      return;
    }
    double[][] ratios = new double[members.size()][];
    Parallel.forEach(
        ratios.length,
        v -> {
          Member member = members.get(v);
          double[] mended =
              viewpoints
                  .get(member.series)
                  .sliceRatios(member.images[1], member.track.map, predicted[v], slices.axis);
          ratios[v] =
              IntStream.range(0, slices.count)
                  .mapToDouble(z -> mended[z] * member.track.kept(z))
                  .toArray();
        });
    double[][] kept = SliceLoss.kept(ratios);
    for (int v = 0; v < kept.length; v++) {
      Member member = members.get(v);
      for (int z = 0; z < slices.count; z++) {
        if (kept[v][z] != member.track.kept(z)) {
          member.images[1].scaleSlice(slices.axis, z, member.track.kept(z) / kept[v][z]);
        }
      }
      member.track.kept = kept[v];
    }
  }

  /** Gives each volume its predictors: the nearest gradients in its series. */
  void choosePredictors() {
    for (Member member : members) {
      member.track.shell = members.get(0).track;
      if (member.track.kept != null) {
        int[] nearest =
            IntStream.range(0, members.size())
                .filter(u -> members.get(u).series == member.series)
                .boxed()
                .sorted(Comparator.comparingDouble(u -> distance(member, members.get(u))))
                .limit(MOST_PREDICTORS + 1)
                .mapToInt(Integer::intValue)
                .toArray();
        Smoother among = signal.smoother(nearest);
        member.track.predictors = new LinkedHashMap<>();
        for (int n = 1; n < nearest.length; n++) {
          member.track.predictors.put(
              members.get(nearest[n]).track.index, -among.entry(0, n) / among.entry(0, 0));
        }
      }
    }
  }

  private static double distance(Member from, Member to) {
    return from == to
        ? -2
        : Math.abs(from.level - to.level)
            - Math.abs(Vectors.dot(from.track.direction, to.track.direction));
  }
}
