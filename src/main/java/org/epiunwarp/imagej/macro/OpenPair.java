package org.epiunwarp.imagej.macro;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.epiunwarp.InputException;
import org.epiunwarp.ProgressListener;
import org.epiunwarp.imagej.image.OpenScan;
import org.epiunwarp.job.pair.PairRequest;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.scan.Reorientation;

/** Two open images as a job's request. */
public final class OpenPair {
  public static final List<Question> QUESTIONS =
      Collections.unmodifiableList(
          Arrays.asList(Questions.FIRST, Questions.SECOND, Questions.PHASE, Questions.READOUT));

  public static final List<Question> SERIES_QUESTIONS =
      Collections.unmodifiableList(
          Arrays.asList(Questions.SLICES, Questions.FIRST_VOLUMES, Questions.SECOND_VOLUMES));

  public final OpenScan first;
  public final OpenScan second;
  public final PairRequest request;

  public OpenPair(Answers answers, ProgressListener listener) {
    first = new OpenScan(answers.image(Questions.FIRST), Questions.slices(answers), listener);
    second = new OpenScan(answers.image(Questions.SECOND), Questions.slices(answers), listener);
    if (first.image.equals(second.image)) {
      throw InputException.of(
          Refusal.NOT_A_PAIR,
          first.name(),
          "it is chosen twice. Choose two scans with opposite phase encoding.");
    }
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
}
