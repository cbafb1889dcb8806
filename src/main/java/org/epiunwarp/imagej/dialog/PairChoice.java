package org.epiunwarp.imagej.dialog;

import ij.ImagePlus;
import ij.WindowManager;
import java.awt.EventQueue;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.swing.JOptionPane;
import org.epiunwarp.imagej.image.Metadata;
import org.epiunwarp.imagej.image.OpenImages;
import org.epiunwarp.imagej.macro.Questions;
import org.epiunwarp.imagej.view.Results;
import org.epiunwarp.scan.Scan;
import org.jspecify.annotations.Nullable;

/** Which two of the open images a dialog starts with. */
public final class PairChoice {
  private PairChoice() {}

  /** Chooses two different images of one size, the active one among them if it has a match. */
  public static void preselect(Form form) {
    List<ImagePlus> images = OpenImages.all();
    ImagePlus active = WindowManager.getCurrentImage();
    form.select(Questions.FIRST, active);
    int best = -1;
    for (int i = 0; i < images.size(); i++) {
      for (int j = i + 1; j < images.size(); j++) {
        int merit = merit(images.get(i), images.get(j), active);
        // Among equals, the pair that was opened last.
        if (merit >= best) {
          best = merit;
          form.select(Questions.FIRST, images.get(i));
          form.select(Questions.SECOND, images.get(j));
        }
      }
    }
  }

  private static int merit(ImagePlus one, ImagePlus other, @Nullable ImagePlus active) {
    boolean samePlane = one.getWidth() == other.getWidth() && one.getHeight() == other.getHeight();
    return (samePlane && one.getBitDepth() != 24 ? 16 : 0)
        + (Results.isResult(one) || Results.isResult(other) ? 0 : 8)
        + (areOpposite(one, other) ? 4 : 0)
        + (one.getNSlices() == other.getNSlices() ? 2 : 0)
        + (one.equals(active) || other.equals(active) ? 1 : 0);
  }

  private static boolean areOpposite(ImagePlus one, ImagePlus other) {
    Supplier<@Nullable String> directions =
        () ->
            Stream.of(one, other)
                .flatMap(
                    image ->
                        Metadata.attachedTo(image).sidecar.texts("PhaseEncodingDirection").stream())
                .sorted()
                .collect(Collectors.joining());
    return Arrays.asList("ii-", "jj-", "kk-").contains(Scan.unlessBroken(directions));
  }

  /** How to come by a pair when fewer than two images are open. */
  public enum Start {
    OPEN("Open Scans..."),
    SAMPLE("Open the Sample"),
    GO_ON("Go On with One Image"),
    CANCEL("Cancel");

    private final String label;

    Start(String label) {
      this.label = label;
    }
  }

  /** Asks, and waits. */
  public static Start askHowToStart(String title) {
    boolean none = OpenImages.all().isEmpty();
    List<Start> ways = new ArrayList<>(Arrays.asList(Start.values()));
    ways.removeIf(way -> none && way == Start.GO_ON);
    String message =
        "This needs two scans with opposite phase encoding, and "
            + (none ? "none is" : "one image is")
            + " open.\nOpen yours, as NIfTI, DICOM or Bruker, or try it on a simulated head.";
    Object[] labels = ways.stream().map(way -> way.label).toArray();
    int chosen =
        CompletableFuture.supplyAsync(
                () ->
                    JOptionPane.showOptionDialog(
                        null,
                        message,
                        title,
                        JOptionPane.DEFAULT_OPTION,
                        JOptionPane.PLAIN_MESSAGE,
                        null,
                        labels,
                        labels[0]),
                EventQueue::invokeLater)
            .join();
    return chosen < 0 ? Start.CANCEL : ways.get(chosen);
  }
}
