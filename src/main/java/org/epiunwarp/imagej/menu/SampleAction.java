package org.epiunwarp.imagej.menu;

import com.google.gson.JsonObject;
import ij.ImagePlus;
import java.util.Arrays;
import java.util.List;
import org.epiunwarp.ProgressListener;
import org.epiunwarp.format.text.Sidecar;
import org.epiunwarp.imagej.image.Metadata;
import org.epiunwarp.imagej.image.NewStack;
import org.epiunwarp.imagej.macro.Answers;
import org.epiunwarp.phantom.Phantom;
import org.epiunwarp.phantom.SimulatedPair;
import org.epiunwarp.scan.Affine;
import org.epiunwarp.scan.Geometry;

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
  public List<ImagePlus> run(Answers answers, ProgressListener listener) {
    listener.progress(0, "Simulating a head");
    Phantom phantom = Phantom.of(80, 96, 56).withVoxelSize(2.5, 2.5, 2.5);
    SimulatedPair scans = phantom.scan();
    listener.progress(1, "Done");
    return Arrays.asList(
        image("up", phantom, scans.first, "j"), image("down", phantom, scans.second, "j-"));
  }

  private static ImagePlus image(String title, Phantom phantom, float[] volume, String direction) {
    JsonObject sidecar = new JsonObject();
    sidecar.addProperty("PhaseEncodingDirection", direction);
    sidecar.addProperty("TotalReadoutTime", phantom.firstReadout());
    double[] mm = phantom.voxelSize();
    ImagePlus image =
        NewStack.of(Geometry.of(phantom.size(), Affine.scaling(mm[0], mm[1], mm[2])), volume)
            .image(title, new Metadata(Sidecar.of(title, sidecar), null, null, null), 0);
    image.setDisplayRange(0, NewStack.bright(volume));
    return image;
  }
}
