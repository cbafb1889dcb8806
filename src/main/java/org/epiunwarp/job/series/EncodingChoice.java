package org.epiunwarp.job.series;

import org.epiunwarp.InputException;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.job.source.Acquisition;
import org.epiunwarp.job.source.Field;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.scan.Affine;
import org.epiunwarp.scan.PhaseEncoding;
import org.epiunwarp.scan.ReadoutTime;
import org.epiunwarp.scan.Reorientation;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.scan.ScanNames;
import org.epiunwarp.scan.Sidecar;
import org.jspecify.annotations.Nullable;

/** Reconciles what the user, a series' sidecar and a pair's record say of how it was encoded. */
final class EncodingChoice {
  /** The cosine of 25 degrees. Axes further apart are not taken for the same one. */
  private static final double ALIGNED = 0.906;

  private static final double USUAL_SECONDS = 0.05;

  private final Field field;
  private final Scan series;
  private final @Nullable Integer givenRole;
  private final Remarks remarks;
  private final Encoding.Scale scale = new Encoding.Scale();

  EncodingChoice(Field field, Scan series, Remarks remarks) {
    this.field = field;
    // For the field's own scans, its record already holds any flag that overrode their sidecars.
    this.series = series.overrides().isOwn() ? series.with(Sidecar.EMPTY) : series;
    givenRole = series.overrides().role();
    this.remarks = remarks;
  }

  Encoding make() {
    PhaseEncoding stated = series.direction();
    if (field.isNone()) {
      return withoutField(stated);
    }
    return field.acquisition == null ? fromHertz(stated) : fromScans(field.acquisition, stated);
  }

  /** Only eddy currents need the axis. */
  private Encoding withoutField(@Nullable PhaseEncoding stated) {
    if (stated == null && series.gradients().hasWeighted()) {
      throw InputException.of(
          Refusal.BAD_ENCODING,
          series.name(),
          "eddy currents displace a diffusion series along its phase-encoding axis, and no sidecar gives that. Give it with %s.",
          Option.PE);
    }
    int axis = stated != null ? stated.axis : series.sliceAxis() == 1 ? 0 : 1;
    return new Encoding(axis, 1, RigidMotion.NONE, 0, scale);
  }

  /** A sidecar's impossible time is as good as none, if the images can stand in for it. */
  private @Nullable ReadoutTime readout(int axis) {
    try {
      ReadoutTime time = series.readout(axis);
      Acquisition pair = field.acquisition;
      if (time == null || time.seconds == time.stated) {
        return time;
      }
      // A folder that an earlier release stored has the same fault, and the two cancel.
      if (pair != null && Math.abs(pair.readout(0) / time.stated - 1) < 0.01) {
        return new ReadoutTime(series.name(), time.stated, time.estimated);
      }
      time.tell(series.name(), remarks);
      return time;
    } catch (InputException impossible) {
      if (series.overrides().readout() != null) {
        throw impossible;
      }
      doubt(impossible.remark());
      return null;
    }
  }

  private void doubt(Remark remark) {
    scale.doubt = scale.doubt == null ? remark : scale.doubt;
  }

  static Remark noPolarity(Scan series) {
    return Refusal.BAD_ENCODING
        .say(
            "a field in Hz needs the series' phase-encoding direction with its polarity, and no sidecar gives it. Give it with %s.",
            Option.PE)
        .about(series.name());
  }

  private Encoding fromHertz(@Nullable PhaseEncoding stated) {
    if (stated == null) {
      throw new InputException(noPolarity(series));
    }
    scale.polarityOpen = stated.polarity == 0;
    int polarity = stated.polarity < 0 ? -1 : 1;
    ReadoutTime readout = readout(stated.axis);
    if (readout == null) {
      doubt(
          Refusal.BAD_ENCODING
              .say(
                  "a field in Hz needs the series' total readout time, and no sidecar gives it. Give it with %s.",
                  Option.READOUT)
              .about(series.name()));
    }
    if (givenRole != null) {
      remarks.add(
          CorrectionCause.ROLE_UNUSED.say(
              "%s has no effect with a field map in Hz, which holds no head motion.", Option.AS));
    }
    noteChoice(stated, readout, "");
    double factor = polarity * (readout == null ? USUAL_SECONDS : readout.seconds);
    scale.stated = readout != null && ReadoutTime.isLikely(readout.seconds);
    scale.usual = scale.stated ? factor : polarity * USUAL_SECONDS;
    scale.seconds = 1;
    return new Encoding(stated.axis, factor, RigidMotion.NONE, 0, scale);
  }

  private Encoding fromScans(Acquisition pair, @Nullable PhaseEncoding stated) {
    int role = givenRole != null ? givenRole : roleOf(pair, stated);
    if (role >= pair.scans()) {
      throw InputException.of(
          Refusal.BAD_OPTION,
          field.name,
          "it was found from %d scans, so there is no %s. Give %s first or second%s.",
          pair.scans(),
          ScanNames.of(role),
          Option.AS,
          pair.scans() > 2 ? ", or one up to " + ScanNames.of(pair.scans() - 1) : "");
    }
    PhaseEncoding direction = direction(pair, role, stated);
    ReadoutTime readout = readout(direction.axis);
    noteChoice(
        direction,
        pair.hasReadouts() ? readout : null,
        ", with the head as in the " + ScanNames.of(pair.ofStructural ? 0 : role) + " scan");
    // An undistorted scan lends a series its position, but has no scale to lend.
    int model = pair.factor(role) == 0 ? 0 : role;
    double factor =
        model != role && series.overrides().isOwn()
            ? 0
            : direction.polarity
                * pair.direction(0).polarity
                * Math.abs(pair.factor(model))
                * scale(pair, model, direction, readout);
    scale.seconds = ReadoutTime.isLikely(pair.readout(0)) ? pair.readout(0) : Double.NaN;
    scale.stated = scale.seconds > 0 && readout != null && ReadoutTime.isLikely(readout.seconds);
    scale.usual = scale.stated ? factor : Math.signum(factor);
    return new Encoding(
        direction.axis,
        factor,
        pair.pose(role),
        series.overrides().isOwn() ? pair.background(role) : 0,
        scale);
  }

  /** The first scan that is encoded like the series, or else the first of all. */
  private int roleOf(Acquisition pair, @Nullable PhaseEncoding stated) {
    for (int scan = 0; scan < pair.scans(); scan++) {
      PhaseEncoding own = inSeries(pair.direction(scan));
      if (own != null && (stated == null || stated.axis == own.axis)) {
        if (!isSigned(stated, pair)) {
          throw InputException.of(
              Refusal.BAD_ENCODING,
              series.name(),
              "nothing says which scan of the pair it is encoded like. Add %s first or %s second.",
              Option.AS,
              Option.AS);
        }
        if (stated != null && stated.polarity == own.polarity && pair.factor(scan) != 0) {
          return scan;
        }
      }
    }
    return 0;
  }

  /** A polarity means nothing beside one that was only assumed. */
  private static boolean isSigned(@Nullable PhaseEncoding stated, Acquisition pair) {
    return stated != null && stated.polarity != 0 && !pair.polarityAssumed;
  }

  /** The role gives what the series leaves open. */
  private PhaseEncoding direction(Acquisition pair, int role, @Nullable PhaseEncoding stated) {
    PhaseEncoding ofRole = inSeries(pair.direction(role));
    if (ofRole == null || (stated != null && stated.axis != ofRole.axis)) {
      return acrossThePair(pair, stated);
    }
    if (stated == null || !isSigned(stated, pair)) {
      return ofRole;
    }
    if (stated.polarity != ofRole.polarity
        && givenRole != null
        && !series.overrides().givesDirection()) {
      remarks.add(
          CorrectionCause.ROLE_OVERRULED.say(
              "The sidecar gives the series the direction opposite to the %s scan's, though %s names that scan. The sidecar was followed; if it is wrong, give the direction with %s.",
              ScanNames.of(role), Option.AS, Option.PE));
    }
    return stated;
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
      Acquisition pair, int role, PhaseEncoding direction, @Nullable ReadoutTime readout) {
    if (readout != null && pair.hasReadouts()) {
      return readout.seconds / pair.readout(role);
    }
    if (series.overrides().readout() != null) {
      throw InputException.of(
          Refusal.BAD_ENCODING,
          field.name,
          "the pair's readout time is unknown, so %s has nothing to be compared with. Leave it out, or run \"correct\" again with %s.",
          Option.READOUT,
          Option.READOUT);
    }
    PhaseEncoding along = inSeries(pair.direction(role));
    boolean sameVoxels =
        Reorientation.find(field.geometry.orLike(series.geometry()), series.geometry()) != null;
    if (sameVoxels && along != null && along.axis == direction.axis) {
      return 1;
    }
    if (!series.overrides().isOwn()) {
      doubt(
          CorrectionCause.SCALE_ASSUMED.say(
              "The readout time of the "
                  + (pair.hasReadouts() ? "series" : "pair")
                  + " is unknown, so the series was taken to be displaced as far in mm as the "
                  + ScanNames.of(role)
                  + " scan. That holds only if the two share a protocol."));
    }
    return field.geometry.spacing()[pair.direction(role).axis]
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

  private void noteChoice(PhaseEncoding direction, @Nullable ReadoutTime readout, String more) {
    String time =
        readout == null
            ? ""
            : " in "
                + (readout.estimated ? "an estimated " : "")
                + Numbers.text(readout.seconds, 6)
                + " s";
    remarks.add(
        CorrectionCause.ENCODING_TAKEN.say(
            "The series was taken as encoded along %s%s%s.", direction, time, more));
  }
}
