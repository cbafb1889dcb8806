package org.epiunwarp.job.source.map;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.epiunwarp.InputException;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.job.source.GivenMap;
import org.epiunwarp.job.source.MapPart;
import org.epiunwarp.job.source.PhaseScale;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.ImageKind;
import org.epiunwarp.scan.Regridding;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.scan.Series;
import org.epiunwarp.scan.Sidecar;
import org.jspecify.annotations.Nullable;

/** A map's images, worked out into Hz that may still wrap. */
final class Reading {
  /** In seconds. No map has so late an echo, so a greater number is in ms. */
  private static final double LATEST_ECHO = 0.2;

  final Geometry grid;

  /** NaN where nothing was measured. */
  float[] hertz = {};

  double period;
  float @Nullable [] magnitude;

  private final List<Scan> magnitudes;
  private final Remarks remarks;

  /** Takes the images by their part, each in the order of their echoes. */
  Reading(List<Scan> measured, List<Scan> magnitudes, Remarks remarks) {
    this.magnitudes = magnitudes;
    this.remarks = remarks;
    Scan first = measured.get(0);
    grid = first.geometry();
    List<float[]> volumes = new ArrayList<>();
    for (Scan image : measured) {
      if (image.volumes() > 2) {
        throw InputException.of(
            Refusal.BAD_FIELD,
            image.name(),
            "it has %d volumes, and an image of a field map has one or two. Give the gradient-echo map.",
            image.volumes());
      }
      Regridding toGrid = Regridding.of(image.series(), first.series());
      image.series().forEach(values -> volumes.add(toGrid.bring(values.clone())));
    }
    if (!magnitudes.isEmpty()) {
      Series image = magnitudes.get(0).series();
      magnitude = Rows.finite(Regridding.of(image, first.series()).bring(image.firstVolume()));
    }
    PhaseScale scale = new PhaseScale(volumes.get(0), grid);
    if (MapPart.of(first) == MapPart.PHASE || scale.isSurelyPhase(first.sidecar())) {
      readPhases(measured, volumes, scale);
    } else {
      readFrequency(first, volumes, scale);
    }
  }

  /** It can wrap only at the ends of its range, and if it does not, that period does no harm. */
  private void readFrequency(Scan image, List<float[]> volumes, PhaseScale scale) {
    if (image.sidecar().texts("Units").isEmpty() && image.kind() != ImageKind.FIELD_MAP) {
      remarks.add(
          MapSourceCause.MAP_UNITS_ASSUMED.say(
              "No sidecar gives the map's Units, so it was taken to be in Hz. If it is in rad/s or T, say so there."));
    }
    double factor = GivenMap.hertzPerUnit(image);
    hertz = volumes.get(0);
    for (int i = 0; i < hertz.length; i++) {
      hertz[i] = hertz[i] == 0 ? Float.NaN : (float) (factor * hertz[i]);
    }
    period = Math.max(1, factor * (scale.high - scale.low));
    // GE once wrote the magnitude as a second volume.
    magnitude = magnitude == null && volumes.size() > 1 ? volumes.get(1) : magnitude;
    remarks.add(
        MapSourceCause.MAP_READ.say(
            "The field comes from a map of the frequency, %s.", image.origin.title));
  }

  private void readPhases(List<Scan> images, List<float[]> volumes, PhaseScale scale) {
    hertz = scale.inTurns(images.get(0).name(), volumes.size() == 1);
    if (volumes.size() > 1) {
      float[] later =
          new PhaseScale(volumes.get(1), grid).inTurns(images.get(images.size() - 1).name(), false);
      Rows.sum(hertz, 1, later, -1, hertz);
    }
    for (int i = 0; i < hertz.length; i++) {
      hertz[i] -= (float) Math.rint(hertz[i]);
    }
    double gap = gap(images);
    Rows.scale(hertz, (float) (1 / gap), hertz);
    period = 1 / Math.abs(gap);
    remarks.add(
        MapSourceCause.MAP_READ.say(
            "The field comes from %s, for echoes %s ms apart.",
            volumes.size() > 1 ? "two phase images" : "a phase difference",
            Numbers.text(1000 * gap, 4)));
  }

  /**
   * The seconds between the echoes: of two phases, else as the first says, else of the magnitudes.
   */
  private double gap(List<Scan> phases) {
    Sidecar first = phases.get(0).sidecar();
    double[] times =
        Stream.of(
                echoTimes(phases),
                new double[] {
                  first.number("EchoTime1", Double.NaN), first.number("EchoTime2", Double.NaN)
                },
                echoTimes(magnitudes))
            .filter(pair -> pair.length > 1 && Math.abs(pair[1] - pair[0]) > 0)
            .findFirst()
            .orElseThrow(
                () ->
                    InputException.of(
                        Refusal.BAD_SIDECAR,
                        phases.get(0).name(),
                        "a phase gives a field only with two different echo times. Put EchoTime1 and EchoTime2 in its sidecar, in seconds."));
    if (Math.max(times[0], times[1]) < LATEST_ECHO) {
      return times[1] - times[0];
    }
    remarks.add(
        MapSourceCause.ECHO_TIMES_IN_MS.say(
            "The map's echo times of %s and %s were taken to be in ms. Give them in seconds.",
            Numbers.text(times[0], 4), Numbers.text(times[1], 4)));
    return (times[1] - times[0]) / 1000;
  }

  static double[] echoTimes(List<Scan> images) {
    return images.stream()
        .mapToDouble(image -> image.sidecar().number("EchoTime", Double.NaN))
        .toArray();
  }
}
