package org.epiunwarp.job.apply;

import org.epiunwarp.HeadMotion;
import org.epiunwarp.InputException;
import org.epiunwarp.format.text.Sidecar;
import org.epiunwarp.job.correct.FieldRecord;
import org.epiunwarp.job.pair.Acquisition;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.scan.Affine;
import org.epiunwarp.scan.PhaseEncoding;
import org.epiunwarp.scan.ReadoutTime;
import org.epiunwarp.scan.Series;
import org.jspecify.annotations.Nullable;

/** Reconciles what the user, a series' sidecar and a pair's record say of how it was encoded. */
final class EncodingChoice {
  /** The cosine of 25 degrees. Axes further apart are not taken for the same one. */
  private static final double ALIGNED = 0.906;

  private final KnownField field;
  private final Series series;
  private final Sidecar sidecar;
  private final SeriesFacts facts;
  private final Remarks remarks;

  EncodingChoice(
      KnownField field, Series series, Sidecar sidecar, SeriesFacts facts, Remarks remarks) {
    this.field = field;
    this.series = series;
    this.sidecar = sidecar;
    this.facts = facts;
    this.remarks = remarks;
  }

  Encoding make() {
    PhaseEncoding stated =
        facts.phaseEncoding != null
            ? PhaseEncoding.parse(Option.PE, facts.phaseEncoding, series.geometry())
            : sidecar.phaseEncoding(series.geometry());
    return field.record == null ? fromHertz(stated) : fromPair(field.record, stated);
  }

  private Encoding fromHertz(@Nullable PhaseEncoding stated) {
    if (stated == null || stated.polarity == 0) {
      throw InputException.of(
          Refusal.BAD_ENCODING,
          series.name(),
          "a field in Hz needs the series' phase-encoding direction with its polarity, and no"
              + " sidecar gives it. Give it with %s.",
          Option.PE);
    }
    ReadoutTime readout = readout(stated.axis);
    if (readout == null) {
      throw InputException.of(
          Refusal.BAD_ENCODING,
          series.name(),
          "a field in Hz needs the series' total readout time, and no sidecar gives it. Give it"
              + " with %s.",
          Option.READOUT);
    }
    if (facts.role != null) {
      remarks.add(
          ApplyCause.ROLE_UNUSED.say(
              "%s has no effect with a field map in Hz, which holds no head motion.", Option.AS));
    }
    noteChoice(stated, readout, "");
    return new Encoding(stated.axis, stated.polarity * readout.seconds, HeadMotion.NONE);
  }

  private Encoding fromPair(FieldRecord record, @Nullable PhaseEncoding stated) {
    Acquisition pair = record.acquisition;
    PhaseEncoding ofFirst = inSeries(pair.direction);
    PhaseEncoding direction;
    Role role = furtherRole(pair, stated);
    if (role != null) {
      direction = likeFurther(pair, role, stated);
    } else if (ofFirst != null && (stated == null || stated.axis == ofFirst.axis)) {
      // A polarity means nothing beside one that was only assumed.
      int sense = stated == null || pair.polarityAssumed ? 0 : stated.polarity * ofFirst.polarity;
      role = role(sense);
      boolean likeFirst = sense == 0 ? role == Role.FIRST : sense > 0;
      direction = likeFirst ? ofFirst : ofFirst.reversed();
    } else {
      direction = acrossThePair(pair, stated);
      role = facts.role == null ? Role.FIRST : facts.role;
    }
    ReadoutTime readout = readout(direction.axis);
    noteChoice(
        direction,
        pair.hasReadouts() ? readout : null,
        ", with the head as in the " + role + " scan");
    double size = Math.abs(record.factor(role.scan));
    return new Encoding(
        direction.axis,
        direction.polarity * pair.direction.polarity * size * scale(pair, role, direction, readout),
        record.motion(role.scan));
  }

  private PhaseEncoding likeFurther(Acquisition pair, Role role, @Nullable PhaseEncoding stated) {
    PhaseEncoding own = inSeries(pair.direction(role.scan));
    return own != null && (stated == null || (stated.polarity == 0 && stated.axis == own.axis))
        ? own
        : acrossThePair(pair, stated);
  }

  /** The scan after the second that is asked for, or else the one with a direction of its own. */
  private @Nullable Role furtherRole(Acquisition pair, @Nullable PhaseEncoding stated) {
    if (facts.role != null && facts.role.scan >= pair.scans()) {
      throw InputException.of(
          Refusal.BAD_OPTION,
          field.name,
          "it was found from %d scans, so there is no %s. Give %s first or second%s.",
          pair.scans(),
          facts.role,
          Option.AS,
          pair.scans() > 2 ? ", or one up to " + Role.of(pair.scans() - 1) : "");
    }
    if (facts.role != null) {
      return facts.role.scan < 2 ? null : facts.role;
    }
    for (int scan = 0; stated != null && scan < pair.scans(); scan++) {
      PhaseEncoding own = inSeries(pair.direction(scan));
      if (own != null && own.axis == stated.axis && own.polarity == stated.polarity) {
        return scan < 2 ? null : Role.of(scan);
      }
    }
    return null;
  }

  /** The scan whose head position holds. The sense is 1 along the first, -1 against it, else 0. */
  private Role role(int sense) {
    Role byDirection = sense > 0 ? Role.FIRST : Role.SECOND;
    if (facts.role == null) {
      if (sense == 0) {
        throw InputException.of(
            Refusal.BAD_ENCODING,
            series.name(),
            "nothing says which scan of the pair it is encoded like. Add %s first or %s second.",
            Option.AS,
            Option.AS);
      }
      return byDirection;
    }
    if (sense != 0 && facts.role != byDirection && facts.phaseEncoding == null) {
      remarks.add(
          ApplyCause.ROLE_OVERRULED.say(
              "The sidecar gives the series the direction of the %s scan, though %s says %s. The sidecar was followed; if it is wrong, give the direction with %s.",
              byDirection, Option.AS, facts.role, Option.PE));
    }
    return facts.role;
  }

  private PhaseEncoding acrossThePair(Acquisition pair, @Nullable PhaseEncoding stated) {
    if (stated == null || stated.polarity == 0) {
      throw InputException.of(
          Refusal.BAD_ENCODING,
          series.name(),
          "it is not encoded along the pair's axis, so its own direction and polarity are needed."
              + " Give them with %s.",
          Option.PE);
    }
    if (pair.polarityAssumed) {
      throw InputException.of(
          Refusal.BAD_ENCODING,
          series.name(),
          "it is encoded along another axis than the pair, which needs the sign of the field, and %s only assumed that. Run \"correct\" again with %s.",
          field.name,
          Option.PE);
    }
    return stated;
  }

  /** The series' displacement in its voxels, as a multiple of its role's in the field's voxels. */
  private double scale(
      Acquisition pair, Role role, PhaseEncoding direction, @Nullable ReadoutTime readout) {
    if (readout != null && pair.hasReadouts()) {
      return readout.seconds / pair.readout(role.scan);
    }
    if (facts.readout != null) {
      throw InputException.of(
          Refusal.BAD_ENCODING,
          field.name,
          "the pair's readout time is unknown, so %s has nothing to be compared with. Leave it out, or run \"correct\" again with %s.",
          Option.READOUT,
          Option.READOUT);
    }
    PhaseEncoding along = inSeries(pair.direction(role.scan));
    boolean sameVoxels = Placement.match(series.geometry(), field.geometry) != null;
    if (sameVoxels && along != null && along.axis == direction.axis) {
      return 1;
    }
    if (!facts.ownScan) {
      remarks.add(
          ApplyCause.SCALE_ASSUMED.say(
              "The readout time of the "
                  + (pair.hasReadouts() ? "series" : "pair")
                  + " is unknown, so the series was taken to be displaced as far in mm as the "
                  + role
                  + " scan. That holds only if the two share a protocol."));
    }
    return field.geometry.spacing()[pair.direction(role.scan).axis]
        / series.geometry().spacing()[direction.axis];
  }

  /** A direction of the field's grid in the series' indices, or null if none runs along it. */
  private @Nullable PhaseEncoding inSeries(PhaseEncoding direction) {
    Affine frames = field.geometry.frameTo(series.geometry());
    for (int axis = 0; axis < 3; axis++) {
      double cosine = frames.get(axis, direction.axis);
      if (Math.abs(cosine) > ALIGNED) {
        return new PhaseEncoding(axis, cosine > 0 ? direction.polarity : -direction.polarity);
      }
    }
    return null;
  }

  private @Nullable ReadoutTime readout(int axis) {
    return facts.readout != null
        ? new ReadoutTime(Option.READOUT, facts.readout, false)
        : sidecar.readoutTime(series.geometry().size(axis));
  }

  private void noteChoice(PhaseEncoding direction, @Nullable ReadoutTime readout, String more) {
    String time =
        readout == null
            ? ""
            : " in "
                + (readout.estimated ? "an estimated " : "")
                + Numbers.text(readout.seconds, 6)
                + " s";
    remarks.add(
        ApplyCause.ENCODING_TAKEN.say(
            "The series was taken as encoded along %s%s%s.", direction, time, more));
  }
}
