package org.epiunwarp.job.plan;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.scan.Sidecar;

/** How and when a scan was taken. These only guide choices, so a bad value counts as unknown. */
public final class Protocol {
  private static final double DAY_MINUTES = 24 * 60;

  /** An old dcm2niix leaves out the leading zero of the seconds. */
  private static final Pattern CLOCK =
      Pattern.compile("(?:^|T)(\\d\\d?):?(\\d\\d):?(\\d\\d?(?:\\.\\d+)?)");

  /** Every name that the sidecar has for the sequence, in one line. */
  public final String sequence;

  /** Seconds, or NaN. */
  public final double echoTime;

  /** Empty where it is unknown. */
  final List<String> shim;

  /** Since midnight, or NaN. */
  public final double minutes;

  Protocol(Sidecar sidecar) {
    sequence =
        Stream.of("ScanningSequence", "SequenceName", "PulseSequenceName", "PulseSequenceType")
            .flatMap(key -> sidecar.texts(key).stream())
            .collect(Collectors.joining(" "));

    echoTime = sidecar.number("EchoTime", Double.NaN);
    shim = sidecar.texts("ShimSetting");
    List<String> times = sidecar.texts("AcquisitionTime");
    times.addAll(sidecar.texts("AcquisitionDateTime"));
    Matcher clock = CLOCK.matcher(times.isEmpty() ? "" : times.get(0));
    minutes =
        clock.find()
            ? 60 * Numbers.parse(clock.group(1))
                + Numbers.parse(clock.group(2))
                + Numbers.parse(clock.group(3)) / 60
            : Double.NaN;
  }

  /** Whether both give the shim, and give exactly the same. */
  public boolean hasShimOf(Protocol other) {
    return !shim.isEmpty() && shim.equals(other.shim);
  }

  /** Negative if the other came first, and NaN if unknown. A session may run past midnight. */
  public double minutesUntil(Protocol other) {
    return Math.IEEEremainder(other.minutes - minutes, DAY_MINUTES);
  }
}
