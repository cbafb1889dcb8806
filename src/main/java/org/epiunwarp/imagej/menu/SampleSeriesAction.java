package org.epiunwarp.imagej.menu;

import ij.ImagePlus;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epiunwarp.imagej.image.Metadata;
import org.epiunwarp.imagej.image.NewStack;
import org.epiunwarp.imagej.macro.Answers;
import org.epiunwarp.phantom.Sample;
import org.epiunwarp.phantom.SimulatedSeries;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Numbers;

/** Opens a simulated diffusion series of a moving head, and a scan in the opposite direction. */
final class SampleSeriesAction extends MenuAction {
  private static final int DIRECTIONS = 15;

  SampleSeriesAction() {
    super("Open Sample Series");
  }

  @Override
  Answers ask() {
    return new Answers();
  }

  @Override
  public List<ImagePlus> run(Answers answers, Progress listener) {
    listener.progress(0, "Simulating a moving head");
    Sample sample = new Sample(50, 60, 36, 4);
    SimulatedSeries series = sample.diffusion(DIRECTIONS);
    listener.progress(0.9, "Simulating the reversed scan");
    // A table's x is negated on a right-handed grid, as this one is.
    String bvec =
        IntStream.range(0, 3)
            .mapToObj(
                axis ->
                    line(
                        Stream.of(series.directions).mapToDouble(g -> axis == 0 ? -g[0] : g[axis])))
            .collect(Collectors.joining());
    Metadata metadata =
        new Metadata(
            SampleAction.sidecar("moving", sample, "j"),
            line(Arrays.stream(series.bValues)),
            bvec,
            null);
    NewStack volumes = new NewStack(sample.geometry);
    Stream.of(series.volumes).forEach(volumes::write);
    ImagePlus moving = volumes.image("moving", metadata, 0);
    // The weighted volumes are dim.
    moving.setDisplayRange(0, 0.8 * NewStack.bright(series.volumes[0]));
    return Arrays.asList(
        moving, SampleAction.image("reversed", sample, sample.pair().second, "j-"));
  }

  private static String line(DoubleStream values) {
    return values
        .mapToObj(value -> Numbers.text(value, 6))
        .collect(Collectors.joining(" ", "", "\n"));
  }
}
