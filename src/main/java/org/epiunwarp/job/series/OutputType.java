package org.epiunwarp.job.series;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.epiunwarp.InputException;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.format.CorrectedSeries;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.scan.Scan;
import org.epiunwarp.scan.Series;

/** How corrected series are stored in NIfTI. Fields are always float32, and labels int32. */
public enum OutputType {
  FLOAT32,

  /** With a slope that never clips. */
  INT16;

  private static final long LARGE_BYTES = 100_000_000;

  /** From the text of {@link Option#OUTPUT_TYPE}. */
  public static OutputType parse(String text) {
    return Stream.of(values())
        .filter(type -> type.name().equalsIgnoreCase(text))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    Refusal.BAD_OPTION.say(
                        "%s must be float32 or int16, not \"%s\".", Option.OUTPUT_TYPE, text)));
  }

  /** Has some files stored so. The source is the series that they are made from. */
  public void choose(CorrectedSeries files, Series source, Remarks remarks) {
    if (this == FLOAT32) {
      return;
    }
    Grain grain = new Grain(Rows.finite(source.firstVolume()));
    files.scaleBy(
        grain.harmlessStep(),
        slope -> {
          if (grain.isLostBy(slope)) {
            remarks.add(
                CorrectionCause.STEPS_TOO_COARSE.say(
                    "A few values are so large that int16 holds the rest only in steps of %s, which is not well under the noise. Set %s to float32.",
                    Numbers.text(slope, 3), Option.OUTPUT_TYPE));
          }
        });
  }

  /** For the summary of a job that wrote these scans corrected, if they are large. */
  public Optional<Remark> offer(Stream<Scan> corrected) {
    long bytes =
        corrected
            .filter(scan -> !scan.overrides().isLabels())
            .mapToLong(scan -> (long) Float.BYTES * scan.volumes() * scan.geometry().voxels())
            .sum();
    return this == FLOAT32 && bytes >= LARGE_BYTES
        ? Optional.of(
            CorrectionCause.COULD_BE_SMALLER.say(
                "The corrected images hold %d MB of floats, which hardly compress; %s int16 would store them in half of that or less.",
                bytes / 1_000_000, Option.OUTPUT_TYPE))
        : Optional.empty();
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
