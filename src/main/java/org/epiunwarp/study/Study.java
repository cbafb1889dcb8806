package org.epiunwarp.study;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import net.imglib2.parallel.Parallelization;
import org.epiunwarp.engine.field.EncodedImage;
import org.epiunwarp.engine.grid.Layout;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.settings.Preset;
import org.epiunwarp.settings.Setting;
import org.epiunwarp.settings.Settings;

/**
 * Runs all five experiments on a pair: the first three on one slice of it, the others on the whole.
 *
 * <pre>{@code
 * List<Finding> findings = new Study(up, down, size, voxelSize, axis, 1).run(settings, listener);
 * }</pre>
 */
public final class Study {
  /** The findings' names, in their order. */
  public static final List<String> NAMES =
      Collections.unmodifiableList(
          Arrays.asList(
              Spectra.NAME,
              PcgResiduals.NAME,
              Conditioning.NAME,
              AdmmResiduals.NAME,
              SolverTable.NAME));

  /** What a study starts from, unless it is given another preset. */
  public static final Settings DEFAULTS = Settings.defaults().with(Setting.PRESET, Preset.PAPER);

  /** The settings that the experiments go through, and that there is no point in choosing. */
  public static final List<Setting<?>> VARIED =
      Collections.unmodifiableList(
          Arrays.asList(Setting.SOLVER, Setting.PRECONDITIONER, Setting.RHO_RULE, Setting.RESTART));

  private static final double SHARE_OF_VOLUMES = 0.6;

  private final float[] first;
  private final float[] second;
  private final int[] size;
  private final double[] voxelSize;
  private final int axis;
  private final double readoutRatio;

  /**
   * Takes two volumes, first index fastest, with three sizes and three voxel sizes in mm.
   *
   * @param readoutRatio the second's readout time over the first's
   */
  public Study(
      float[] first,
      float[] second,
      int[] size,
      double[] voxelSize,
      int axis,
      double readoutRatio) {
    this.first = first;
    this.second = second;
    this.size = size;
    this.voxelSize = voxelSize;
    this.axis = axis;
    this.readoutRatio = readoutRatio;
  }

  /** Gives a finding for each of {@link #NAMES}. The preset is the paper's unless one is chosen. */
  public List<Finding> run(Settings chosen, Progress listener) {
    Settings settings =
        chosen.isChosen(Setting.PRESET)
            ? chosen
            : chosen.with(Setting.PRESET, DEFAULTS.get(Setting.PRESET));
    for (Setting<?> varied : VARIED) {
      settings = settings.withText(varied, Setting.AUTO);
    }
    // The whole volumes go first, since that is where a bad pair is refused.
    Runs runs = new Runs(images(), settings, new Stages(listener, 0, SHARE_OF_VOLUMES));
    Finding[] findings = new Finding[NAMES.size()];
    findings[3] = AdmmResiduals.of(runs);
    findings[4] = SolverTable.of(runs);
    Stages stages = new Stages(listener, SHARE_OF_VOLUMES, 1);
    Slice slice =
        new Slice(Slice.cut(first, second, size, voxelSize, axis, readoutRatio), settings, stages);
    // A slice is too small to share out.
    Runnable onSlice =
        () -> {
          stages.begin(0, "Spectra");
          findings[0] = Spectra.of(slice);
          stages.begin(0.4, "PCG residuals");
          findings[1] = PcgResiduals.of(slice);
          stages.begin(0.45, "Condition numbers");
          findings[2] = Conditioning.of(slice);
        };
    Parallelization.runSingleThreaded(onSlice);
    return Arrays.asList(findings);
  }

  private List<EncodedImage> images() {
    Layout layout = new Layout(size, voxelSize, axis);
    return Arrays.asList(
        new EncodedImage(layout, first, 1), new EncodedImage(layout, second, -readoutRatio));
  }
}
