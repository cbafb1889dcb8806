package org.epiunwarp.scan;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;

/**
 * The finer part of {@link VolumeLabels}: volumes sorted into groups of one brightness and
 * contrast. That parts what no table does, such as a first volume that is not in steady state.
 */
public final class Contrasts {
  private static final double SAME_CONTRAST = 0.06;
  private static final double SAME_BRIGHTNESS = 1.25;

  /** Diffusion weighting costs a volume at least this much. */
  private static final double MUCH_BRIGHTER = 1.5;

  /** A scanner appends no more maps than this to a series. */
  private static final int MOST_APPENDED = 3;

  /** A scan's own likeliest group gives way only to one that fits the other scan clearly better. */
  private static final double CLEARLY_BETTER = 0.7;

  private final List<Group> groups = new ArrayList<>();

  private static final class Group {
    final Tones tones;
    final BitSet volumes = new BitSet();

    Group(Tones tones) {
      this.tones = tones;
    }

    boolean takes(Tones other) {
      return tones.contrastDistance(other) <= SAME_CONTRAST
          && other.brightness <= SAME_BRIGHTNESS * tones.brightness
          && tones.brightness <= SAME_BRIGHTNESS * other.brightness;
    }
  }

  Contrasts(BitSet volumes, IntFunction<Tones> tones) {
    volumes.stream().forEach(volume -> groupOf(tones.apply(volume)).volumes.set(volume));
    if (groups.stream().anyMatch(group -> group.tones.brightness > 0)) {
      groups.removeIf(group -> group.tones.brightness == 0);
    }
  }

  private Group groupOf(Tones tones) {
    for (Group group : groups) {
      if (group.takes(tones)) {
        return group;
      }
    }
    Group group = new Group(tones);
    groups.add(group);
    return group;
  }

  /** For each scan, the volumes that are like each other and like the other scans'. */
  public static List<BitSet> matching(List<Contrasts> scans) {
    Tones model =
        Collections.min(scans, Comparator.comparingInt(scan -> scan.groups.size()))
            .likeliest()
            .tones;
    return scans.stream().map(scan -> scan.nearest(model).volumes).collect(Collectors.toList());
  }

  private Group nearest(Tones model) {
    Group own = likeliest();
    Group best =
        Collections.min(groups, Comparator.comparingDouble(g -> g.tones.contrastDistance(model)));
    double distance = own.tones.contrastDistance(model);
    // Weighting leaves a water phantom's contrast as it is, so a dim group needs a wider lead.
    double lead = own.tones.brightness > MUCH_BRIGHTER * best.tones.brightness ? 0.5 : 1;
    return distance > SAME_CONTRAST
            && best.tones.contrastDistance(model) < lead * CLEARLY_BETTER * distance
        ? best
        : own;
  }

  /** The largest group, unless another is much brighter and was not merely appended. */
  private Group likeliest() {
    Group largest = Collections.max(groups, Comparator.comparingInt(g -> g.volumes.cardinality()));
    Group likeliest = largest;
    for (Group group : groups) {
      boolean appended =
          group.volumes.cardinality() <= MOST_APPENDED
              && group.volumes.nextSetBit(0) >= largest.volumes.length()
              && group != groups.get(0);
      if (!appended
          && group.tones.brightness > MUCH_BRIGHTER * largest.tones.brightness
          && group.tones.brightness > likeliest.tones.brightness) {
        likeliest = group;
      }
    }
    return likeliest;
  }
}
