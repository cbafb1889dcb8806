package org.epiunwarp.imagej.macro;

import ij.ImagePlus;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.stream.Collectors;
import org.epiunwarp.InputException;
import org.epiunwarp.imagej.image.ImageCause;
import org.epiunwarp.imagej.image.ImageSeries;
import org.epiunwarp.job.source.reversed.ReversedRequest;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.remark.Remark;

/** Open images as a job's request: a pair, and any further scans of its field. */
public final class OpenPair {
  /** The first, the second, and the others in turn. */
  public static final List<Question> IMAGES =
      Questions.scans(Questions.FIRST, Questions.SECOND, "image");

  /** What else decides how they are read. */
  public static final List<Question> DETAILS =
      Collections.unmodifiableList(
          Arrays.asList(
              Questions.PHASE,
              Questions.READOUT,
              Questions.SECOND_READOUT,
              Questions.ACQPARAMS,
              Questions.MIRRORED,
              Questions.SLICES,
              Questions.FIRST_VOLUMES,
              Questions.SECOND_VOLUMES,
              Questions.BVAL,
              Questions.BVEC,
              Questions.SECOND_BVAL,
              Questions.SECOND_BVEC));

  /** As they were given. An image may hold several. */
  public final List<ImageSeries> scans = new ArrayList<>();

  public final ImageSeries first;
  public final ReversedRequest request;

  public OpenPair(Answers answers, Progress listener) {
    List<ImagePlus> images =
        IMAGES.stream().filter(answers::isGiven).map(answers::image).collect(Collectors.toList());
    for (ImagePlus image : new LinkedHashSet<>(images)) {
      List<ImageSeries> held = ImageSeries.allIn(image, Questions.slices(answers), listener);
      if (Collections.frequency(images, image) > held.size()
          && !answers.isGiven(Questions.ACQPARAMS)) {
        throw InputException.of(
            Refusal.NOT_A_PAIR,
            held.get(0).name(),
            "it is chosen twice. Choose two scans with opposite phase encoding.");
      }
      scans.addAll(held);
    }
    first = scans.get(0);
    if (scans.size() == 1 && !answers.isGiven(Questions.ACQPARAMS)) {
      throw Requests.lacksSecond(first.name());
    }

    request = Requests.forImages(scans, answers);
  }

  /** What opening the images gave to say. */
  public List<Remark> remarks() {
    List<Remark> remarks = new ArrayList<>();
    scans.forEach(scan -> remarks.addAll(scan.remarks()));
    if (!first.geometry().isOriented() && !first.stack.getCalibration().scaled()) {
      remarks.add(
          ImageCause.NO_CALIBRATION.say(
              "The images have no voxel size, so 1 mm was assumed. Image > Properties sets it."));
    }
    return remarks;
  }
}
