package org.epiunwarp;

import java.util.List;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.array.ArrayImg;
import net.imglib2.img.basictypeaccess.array.FloatArray;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.real.FloatType;
import org.epiunwarp.engine.grid.Layout;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.series.Run;
import org.epiunwarp.engine.series.Track;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.remark.Severity;
import org.epiunwarp.remark.Spelling;

/** What a {@link Realigner} found for one series. It may be used from several threads. */
public final class Realignment {
  private final Run run;
  private final Warp warp;
  private final Layout layout;
  private final int sliceAxis;
  private final Remarks remarks;

  Realignment(Run run, Warp warp, Layout layout, int sliceAxis, Remarks remarks) {
    this.run = run;
    this.warp = warp;
    this.layout = layout;
    this.sliceAxis = sliceAxis;
    this.remarks = remarks;
  }

  public int volumes() {
    return run.tracks.size();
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
    Volume corrected =
        run.correct(volume, warp.toVolume(recorded).withGrid(layout.grid), sliceAxis, replace);
    return Pixels.image(layout.toFlat(corrected), recorded.dimensionsAsLongArray());
  }

  /** How the head had moved in a volume, from where it lies in the corrected series. */
  public HeadMotion motion(int volume) {
    return HeadMotion.from(run.tracks.get(volume).map.motion, layout);
  }

  /**
   * A volume's gradient as the head felt it: a unit vector along the image's dimensions, or zero.
   */
  public double[] gradient(int volume) {
    Track track = run.tracks.get(volume);
    double[] felt = new double[3];
    for (int a = 0; a < 3; a++) {
      for (int row = 0; row < 3; row++) {
        felt[layout.axes()[a]] += track.map.motion.rotation(row, a) * track.direction[row];
      }
    }
    return felt;
  }

  /**
   * The slices of a volume, as recorded, that lost signal. They are listed even if not replaced.
   */
  public int[] lostSlices(int volume) {
    return run.tracks.get(volume).lostSlices();
  }

  /** Reasons to doubt the result, in sentences. */
  public List<String> warnings() {
    return remarks.texts(Severity.WARNING, Spelling.STANDARD);
  }

  /** Internal: the warnings, and notes on what was left undone, as values. */
  public List<Remark> remarks() {
    return remarks.all();
  }
}
