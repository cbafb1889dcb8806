package org.epiunwarp.imagej.macro;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.epiunwarp.InputException;
import org.epiunwarp.ProgressListener;
import org.epiunwarp.imagej.image.ImageCause;
import org.epiunwarp.imagej.image.OpenScan;
import org.epiunwarp.job.pair.PairRequest;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Remark;
import org.epiunwarp.scan.Reorientation;

/** Two open images as a job's request. */
public final class OpenPair {
  public static final List<Question> QUESTIONS =
      Collections.unmodifiableList(
          Arrays.asList(Questions.FIRST, Questions.SECOND, Questions.PHASE, Questions.READOUT));

  public static final List<Question> SERIES_QUESTIONS =
      Collections.unmodifiableList(
          Arrays.asList(
              Questions.SECOND_READOUT,
              Questions.ACQPARAMS,
              Questions.SLICES,
              Questions.FIRST_VOLUMES,
              Questions.SECOND_VOLUMES));

  public final OpenScan first;
  public final OpenScan second;
  public final PairRequest request;

  public OpenPair(Answers answers, ProgressListener listener) {
    List<OpenScan> found = new ArrayList<>();
    Stream.of(Questions.FIRST, Questions.SECOND)
        .filter(answers::isGiven)
        .map(answers::image)
        .distinct()
        .forEach(image -> found.addAll(OpenScan.allIn(image, Questions.slices(answers), listener)));
    first = found.get(0);
    if (found.size() == 1 && !answers.isGiven(Questions.ACQPARAMS)) {
      throw InputException.of(
          Refusal.NOT_A_PAIR,
          first.name(),
          answers.isGiven(Questions.SECOND)
              ? "it is chosen twice. Choose two scans with opposite phase encoding."
              : "it holds one scan. Choose the one with the opposite phase encoding as \"second\".");
    }
    second = found.get(found.size() - 1);
    int more = Math.max(first.stack.getNSlices(), second.stack.getNSlices());
    int fewer = Math.min(first.stack.getNSlices(), second.stack.getNSlices());
    if (more > fewer
        && more % fewer == 0
        && Reorientation.find(second.geometry(), first.geometry()) == null) {
      throw InputException.of(
          Refusal.GRIDS_DIFFER,
          first.name() + " and " + second.name(),
          "they have "
              + first.stack.getNSlices()
              + " and "
              + second.stack.getNSlices()
              + " slices. Choose two scans of one size or, if a stack holds several volumes, give"
              + " the slices per volume (\"slices\", under Advanced).");
    }
    request = Requests.forImages(first, second, answers);
  }

  /** What opening the images gave to say. */
  public List<Remark> remarks() {
    List<Remark> remarks = new ArrayList<>(first.metadata.remarks);
    remarks.addAll(second.metadata.remarks);
    if (!first.geometry().isOriented() && !first.stack.getCalibration().scaled()) {
      remarks.add(
          ImageCause.NO_CALIBRATION.say(
              "The images have no voxel size, so 1 mm was assumed. Image > Properties sets it."));
    }
    return remarks;
  }
}
