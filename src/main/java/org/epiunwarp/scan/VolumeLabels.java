package org.epiunwarp.scan;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.PrimitiveIterator;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.ObjIntConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epiunwarp.engine.grid.Median;
import org.epiunwarp.engine.series.RigidAlignment;
import org.epiunwarp.progress.Progress;

/**
 * What each volume of a scan is, for the field's estimate and the realigning alike. The gradient
 * table and the declared purpose say, and the images decide what they leave open. They are read
 * only then.
 */
public final class VolumeLabels {
  /** So many volumes tell fMRI from diffusion. */
  private static final int VOLUMES_TO_TELL = 24;

  private static final int VOLUMES_TO_ALIGN = 9;

  /** With fewer, one jerk or the way to the steady state would decide. */
  private static final int FEWEST_FOR_A_MEDIAN = 4;

  /** Tissue changes by under 1% between fMRI volumes, and by several between gradients. */
  private static final double LEAST_DIFFUSION_CHANGE = 0.02;

  /** A gradient echo keeps this much in the steady state, and the next within its first volumes. */
  private static final double LEAST_STEADY_SHARE = 0.45;

  private static final double LEAST_SHARE_AT_THE_START = 0.6;

  /** An unweighted volume is at least this much brighter than a shell. */
  private static final double LEAST_UNWEIGHTED_EXCESS = 1.35;

  /** Two b = 0 volumes of one series differ by less, in pattern, brightness and share of zeros. */
  private static final double LEAST_DERIVED_CHANGE = 0.08;

  private static final double LEAST_DERIVED_FACTOR = 1.8;
  private static final double LEAST_DERIVED_MASK = 0.15;

  /** The kinds of volume. */
  public enum Kind {
    /** A b = 0 volume, or any of a series that is not diffusion-weighted. */
    UNWEIGHTED,
    WEIGHTED,
    /** A trace image, or a map that the scanner appended. */
    DERIVED,
    /** Of a diffusion series without b-values. */
    UNKNOWN
  }

  private final Series series;
  private final GradientTable table;
  private final Progress progress;
  private final Kind[] kinds;

  /** Of the volumes that have been read. */
  private final Map<Integer, Tones> tones = new HashMap<>();

  VolumeLabels(Series series, GradientTable table, Purpose purpose, Progress progress) {
    this.series = series;
    this.table = table;
    this.progress = progress;
    kinds = new Kind[series.volumes()];
    double[] listed = table.bValues();
    if (listed == null) {
      Arrays.fill(
          kinds,
          !table.directed().isEmpty() || (!purpose.rulesOutWeighting() && looksWeighted())
              ? Kind.UNKNOWN
              : Kind.UNWEIGHTED);
    } else {
      BitSet unweighted = table.unweighted();
      Arrays.setAll(kinds, volume -> unweighted.get(volume) ? Kind.UNWEIGHTED : Kind.WEIGHTED);
      if (table.directions() != null) {
        judgeUndirected(listed);
      }
    }
  }

  /** The volumes of some kinds. */
  public BitSet of(Kind... wanted) {
    return where(volume -> Arrays.asList(wanted).contains(kinds[volume]));
  }

  /** False for a diffusion series whose table is missing, or has no direction. */
  public boolean hasScheme() {
    return of(Kind.UNKNOWN).isEmpty()
        && (!table.hasWeighted() || of(Kind.WEIGHTED).intersects(table.directed()));
  }

  /** The unweighted volumes that the table lists with a weighting. */
  public BitSet relabelled() {
    BitSet listed = table.unweighted();
    return where(
        volume -> table.hasWeighted() && kinds[volume] == Kind.UNWEIGHTED && !listed.get(volume));
  }

  /** In s/mm², and zero for all but the weighted volumes. */
  public double[] bValues() {
    double[] listed = table.bValues();
    return IntStream.range(0, kinds.length)
        .mapToDouble(
            volume -> listed != null && kinds[volume] == Kind.WEIGHTED ? listed[volume] : 0)
        .toArray();
  }

  public Contrasts contrasts(BitSet among) {
    read(where(volume -> among.get(volume) && !tones.containsKey(volume)), (values, volume) -> {});
    return new Contrasts(among, volume -> Objects.requireNonNull(tones.get(volume)));
  }

  private boolean looksWeighted() {
    int count = Math.min(kinds.length, VOLUMES_TO_TELL);
    if (count == 1) {
      return false;
    }
    Thumbnail[] seen = thumbnails(where(volume -> volume < count));
    int[] tissue = seen[0].interior();
    double[] brightness =
        Stream.of(seen).limit(count).mapToDouble(image -> image.brightness(tissue)).toArray();
    double brightest = Arrays.stream(brightness).max().orElse(0);
    if (count < FEWEST_FOR_A_MEDIAN) {
      return Math.min(brightness[0], brightness[count - 1]) < LEAST_SHARE_AT_THE_START * brightest;
    }
    double change =
        Median.of(
            IntStream.range(1, count).mapToDouble(v -> seen[v].changeFrom(seen[v - 1], tissue)));
    return Median.of(Arrays.stream(brightness)) < LEAST_STEADY_SHARE * brightest
        || (change > LEAST_DIFFUSION_CHANGE && changeWhenAligned(tissue) > LEAST_DIFFUSION_CHANGE);
  }

  /** From the volume before the last, so that neither motion nor two contrasts in turn count. */
  private double changeWhenAligned(int[] tissue) {
    Geometry grid = series.geometry();
    float[][] earlier = new float[2][];
    DoubleStream.Builder changes = DoubleStream.builder();
    read(
        where(volume -> volume < VOLUMES_TO_ALIGN),
        (values, volume) -> {
          float[] before = earlier[volume % 2];
          if (before != null) {
            float[] aligned = new RigidAlignment(before, grid.size(), grid.spacing()).align(values);
            changes.add(
                new Thumbnail(aligned, grid).changeFrom(new Thumbnail(before, grid), tissue));
          }
          earlier[volume % 2] = values.clone();
        });
    return Median.of(changes.build());
  }

  /** Philips lists trace images as GE lists some b = 0 volumes, and others append maps as b = 0. */
  private void judgeUndirected(double[] listed) {
    BitSet directed = table.directed();
    directed.and(of(Kind.WEIGHTED));
    BitSet doubtful = where(v -> kinds[v] == Kind.WEIGHTED && !directed.get(v));
    int end = directed.isEmpty() ? kinds.length : directed.length();
    if (doubtful.isEmpty() && end == kinds.length) {
      return;
    }
    // The lowest shell is the brightest, so no trace image exceeds it.
    double lowest = directed.stream().mapToDouble(v -> listed[v]).min().orElse(0);
    BitSet shell = where(v -> directed.get(v) && !doubtful.isEmpty() && listed[v] < 1.2 * lowest);
    int model = Math.max(0, directed.nextSetBit(0));
    Thumbnail[] seen = thumbnails(where(v -> !directed.get(v) || shell.get(v) || v == model));
    int[] tissue = seen[model].interior();
    IntToDoubleFunction brightness = v -> seen[v].brightness(tissue);

    double weighted = Median.of(shell.stream().mapToDouble(brightness));
    double plain =
        Median.of(of(Kind.UNWEIGHTED).stream().filter(v -> v < end).mapToDouble(brightness));
    double border =
        border(weighted, plain, doubtful.stream().mapToDouble(brightness).max().orElse(0));
    doubtful.stream()
        .forEach(
            v -> kinds[v] = brightness.applyAsDouble(v) > border ? Kind.UNWEIGHTED : Kind.DERIVED);

    // Each is held against the last b = 0 volume before it, where the head lay most alike.
    Thumbnail known = null;
    for (int volume : of(Kind.UNWEIGHTED).stream().toArray()) {
      if (volume >= end && known != null && !isRepeat(seen[volume], known, tissue)) {
        kinds[volume] = Kind.DERIVED;
      } else {
        known = seen[volume];
      }
    }
  }

  /** The brightness between weighted and plain volumes, either of which may be unknown. */
  private static double border(double weighted, double plain, double brightest) {
    if (Double.isNaN(weighted)) {
      return (Double.isNaN(plain) ? brightest : plain) / LEAST_UNWEIGHTED_EXCESS;
    }
    return Double.isNaN(plain) ? LEAST_UNWEIGHTED_EXCESS * weighted : Math.sqrt(plain * weighted);
  }

  private static boolean isRepeat(Thumbnail image, Thumbnail known, int[] tissue) {
    return Math.abs(Math.log(image.brightness(tissue) / known.brightness(tissue)))
            < Math.log(LEAST_DERIVED_FACTOR)
        && image.changeFrom(known, tissue) < LEAST_DERIVED_CHANGE
        && image.blank < known.blank + LEAST_DERIVED_MASK;
  }

  /** By volume. Only those asked for are filled in. */
  private Thumbnail[] thumbnails(BitSet volumes) {
    Thumbnail[] seen = new Thumbnail[kinds.length];
    read(volumes, (values, volume) -> seen[volume] = new Thumbnail(values, series.geometry()));
    return seen;
  }

  private void read(BitSet volumes, ObjIntConsumer<float[]> look) {
    PrimitiveIterator.OfInt numbers = volumes.stream().iterator();
    SeriesView.select(series, volumes)
        .forEach(
            values -> {
              progress.checkpoint();
              int volume = numbers.nextInt();
              tones.put(volume, new Tones(values));
              look.accept(values, volume);
            });
  }

  private BitSet where(IntPredicate test) {
    BitSet found = new BitSet();
    IntStream.range(0, kinds.length).filter(test).forEach(found::set);
    return found;
  }
}
