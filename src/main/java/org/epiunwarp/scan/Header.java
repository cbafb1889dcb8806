package org.epiunwarp.scan;

import java.util.Arrays;
import java.util.function.Consumer;

/**
 * What a series' header says beside its geometry, which the series' outputs keep. Immutable. Texts
 * and extensions are bytes, since no header names its encoding.
 */
public final class Header {
  public static final Header EMPTY = new Header();

  /** What a header says of a series that this program has corrected. It fits NIfTI's aux_file. */
  public static final String CORRECTED_MARK = "Corrected by EPI Unwarp";

  /** The frequency, phase and slice axes, each -1 where unknown. */
  private int[] axes = {-1, -1, -1};

  private SliceTiming sliceTiming = SliceTiming.UNKNOWN;
  private double timeOffset;
  private byte[] description = {};
  private byte[] extensions = {};
  private int labelIntent;
  private byte[] intentName = {};
  private boolean timeAxis;
  private boolean corrected;

  /** NIfTI's account of when the slices of a volume were taken. */
  public static final class SliceTiming {
    static final SliceTiming UNKNOWN = new SliceTiming(0, 0, 0, 0);

    /** NIfTI's slice_code. The odd ones ascend, and the next even one descends likewise. */
    public final int order;

    public final int first;
    public final int last;
    public final double seconds;

    public SliceTiming(int order, int first, int last, double seconds) {
      this.order = order;
      this.first = first;
      this.last = last;
      this.seconds = seconds;
    }

    SliceTiming reversed(int slices) {
      int other = order == 0 ? 0 : order % 2 == 1 ? order + 1 : order - 1;
      return last > first
          ? new SliceTiming(other, slices - 1 - last, slices - 1 - first, seconds)
          : new SliceTiming(other, first, last, seconds);
    }
  }

  private Header() {}

  /** Each is 0, 1 or 2, or -1 where unknown. */
  public Header withAxes(int frequency, int phase, int slice) {
    return with(copy -> copy.axes = new int[] {frequency, phase, slice});
  }

  public Header withTiming(SliceTiming slices, double offsetSeconds) {
    return with(
        copy -> {
          copy.sliceTiming = slices;
          copy.timeOffset = offsetSeconds;
        });
  }

  public Header withDescription(byte[] text) {
    return with(copy -> copy.description = text.clone());
  }

  /** Takes NIfTI extensions one after another, each with its little-endian size and code. */
  public Header withExtensions(byte[] records) {
    return with(copy -> copy.extensions = records.clone());
  }

  /** Takes the NIfTI intent that says that the values are labels, and its name. */
  public Header withLabelIntent(int code, byte[] name) {
    return with(
        copy -> {
          copy.labelIntent = code;
          copy.intentName = name.clone();
        });
  }

  /** Says that the image has a fourth dimension, even if that holds one volume. */
  public Header withTimeAxis() {
    return with(copy -> copy.timeAxis = true);
  }

  public Header markedCorrected() {
    return with(copy -> copy.corrected = true);
  }

  /** The same for the series stored in another order. */
  Header reoriented(Reorientation reorientation, Geometry source) {
    int[] turned =
        Arrays.stream(axes)
            .map(axis -> axis < 0 ? axis : reorientation.apply(new PhaseEncoding(axis, 1)).axis)
            .toArray();
    int slice = sliceAxis();
    boolean reversed = slice >= 0 && reorientation.apply(new PhaseEncoding(slice, 1)).polarity < 0;
    return withAxes(turned[0], turned[1], turned[2])
        .withTiming(reversed ? sliceTiming.reversed(source.size(slice)) : sliceTiming, timeOffset);
  }

  public int frequencyAxis() {
    return axes[0];
  }

  public int phaseAxis() {
    return axes[1];
  }

  public int sliceAxis() {
    return axes[2];
  }

  public SliceTiming sliceTiming() {
    return sliceTiming;
  }

  /** The time of the first volume in seconds. */
  public double timeOffset() {
    return timeOffset;
  }

  public byte[] description() {
    return description.clone();
  }

  public byte[] extensions() {
    return extensions.clone();
  }

  /** Zero unless the values are labels. */
  public int labelIntent() {
    return labelIntent;
  }

  public byte[] intentName() {
    return intentName.clone();
  }

  public boolean hasTimeAxis() {
    return timeAxis;
  }

  public boolean isCorrected() {
    return corrected;
  }

  private Header with(Consumer<Header> change) {
    Header copy = new Header();
    copy.axes = axes;
    copy.sliceTiming = sliceTiming;
    copy.timeOffset = timeOffset;
    copy.description = description;
    copy.extensions = extensions;
    copy.labelIntent = labelIntent;
    copy.intentName = intentName;
    copy.timeAxis = timeAxis;
    copy.corrected = corrected;
    change.accept(copy);
    return copy;
  }
}
