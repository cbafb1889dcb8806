package org.epiunwarp.imagej.menu;

import com.google.gson.JsonObject;
import ij.ImagePlus;
import java.util.Arrays;
import java.util.List;
import org.epiunwarp.imagej.image.Metadata;
import org.epiunwarp.imagej.image.NewStack;
import org.epiunwarp.imagej.macro.Answers;
import org.epiunwarp.phantom.Sample;
import org.epiunwarp.phantom.SimulatedPair;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.scan.Sidecar;

/** Opens a simulated pair. */
final class SampleAction extends MenuAction {
  SampleAction() {
    super("Open Sample Pair");
  }

  @Override
  Answers ask() {
    return new Answers();
  }

  @Override
  public List<ImagePlus> run(Answers answers, Progress listener) {
    listener.progress(0, "Simulating a head");
    Sample sample = new Sample(80, 96, 56, 2.5);
    SimulatedPair scans = sample.pair();
    listener.progress(1, "Done");
    return Arrays.asList(
        image("up", sample, scans.first, "j"), image("down", sample, scans.second, "j-"));
  }

  static ImagePlus image(String title, Sample sample, float[] volume, String direction) {
    ImagePlus image =
        NewStack.of(sample.geometry, volume)
            .image(title, new Metadata(sidecar(title, sample, direction), null, null, null), 0);
    image.setDisplayRange(0, NewStack.bright(volume));
    return image;
  }

  static Sidecar sidecar(String title, Sample sample, String direction) {
    JsonObject sidecar = new JsonObject();
    sidecar.addProperty("PhaseEncodingDirection", direction);
    sidecar.addProperty("TotalReadoutTime", sample.readout);
    return Sidecar.of(title, sidecar);
  }
}
