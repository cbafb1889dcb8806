package org.epiunwarp;

import java.util.List;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.array.ArrayImg;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.img.basictypeaccess.array.FloatArray;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.real.FloatType;
import org.epiunwarp.engine.series.Trajectory;
import org.epiunwarp.engine.warp.RigidMotion;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.remark.Severity;
import org.epiunwarp.remark.Spelling;

/** What a {@link Realigner} found for one series. It may be used from several threads. */
public final class Realignment {
  private final EpiSeries series;
  private final Trajectory trajectory;
  private final List<RigidMotion> poses;
  private final List<int[]> lostSlices;

  Realignment(EpiSeries series, Trajectory trajectory) {
    this.series = series;
    this.trajectory = trajectory;
    poses = trajectory.poses();
    lostSlices = trajectory.lostSlices();
  }

  public int volumes() {
    return poses.size();
  }

  /** Corrects one of the series' volumes for field, motion and eddy currents, in one resampling. */
  public ArrayImg<FloatType, FloatArray> apply(
      int volume, RandomAccessibleInterval<? extends RealType<?>> recorded) {
    return correct(volume, recorded, true);
  }

  /** The same for another image that was recorded with that volume. No slice is replaced. */
  public ArrayImg<FloatType, FloatArray> applyToOtherEcho(
      int volume, RandomAccessibleInterval<? extends RealType<?>> recorded) {
    return correct(volume, recorded, false);
  }

  private ArrayImg<FloatType, FloatArray> correct(
      int volume, RandomAccessibleInterval<? extends RealType<?>> recorded, boolean replace) {
    return ArrayImgs.floats(
        trajectory.correct(volume, series.warp.read(recorded), replace),
        recorded.dimensionsAsLongArray());
  }

  /** How the head had moved in a volume, from where it lies in the corrected series. */
  public HeadMotion motion(int volume) {
    return HeadMotion.from(poses.get(volume));
  }

  /**
   * A volume's gradient as the head felt it: a unit vector along the image's dimensions, or zero.
   */
  public double[] gradient(int volume) {
    return poses.get(volume).turnBack(series.direction(volume));
  }

  /**
   * The slices of a volume, as recorded, that lost signal. They are listed even if not replaced.
   */
  public int[] lostSlices(int volume) {
    return lostSlices.get(volume).clone();
  }

  /** Reasons to doubt the result, in sentences. */
  public List<String> warnings() {
    return trajectory.remarks.texts(Severity.WARNING, Spelling.STANDARD);
  }

  /** Internal: the warnings, and notes on what was left undone, as values. */
  public List<Remark> remarks() {
    return trajectory.remarks.all();
  }
}
