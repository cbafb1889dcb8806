package org.epiunwarp.imagej;

import ij.ImagePlus;
import java.nio.file.Path;
import java.util.List;
import org.epiunwarp.Correction;
import org.epiunwarp.ProgressListener;
import org.epiunwarp.job.Memory;
import org.epiunwarp.job.ProgressSpan;
import org.epiunwarp.job.Threads;
import org.epiunwarp.job.correct.CorrectJob;
import org.epiunwarp.job.pair.ScanPair;
import org.epiunwarp.settings.Settings;
import org.jspecify.annotations.Nullable;

/** Corrects two open images. */
final class CorrectEntry extends Entry {
  private static final double SOLVED = 0.85;

  private final SettingFields settings = new SettingFields();

  CorrectEntry() {
    super("Correct EPI Distortion...");
    fields.addAll(OpenPair.FIELDS);
    fields.addAll(settings.fields());
    fields.addAll(OpenPair.SERIES_FIELDS);
    fields.add(Fields.ALSO_SAVE);
    fields.add(Fields.ALSO_OVERWRITE);
  }

  @Override
  @Nullable Options ask() {
    OpenPair.requireTwoImages();
    return Form.ask(
        this,
        form -> {
          OpenPair.preselect(form);
          new PairWatcher(form, fields, settings).start();
        });
  }

  @Override
  List<ImagePlus> run(Options options, ProgressListener listener) {
    return correct(options, listener).all();
  }

  Results correct(Options options, ProgressListener listener) {
    Figures.forget();
    Settings chosen = settings.read(options);
    OpenPair open = new OpenPair(options, listener);
    requireMemory(open, chosen);
    ProgressListener solving = new ProgressSpan(listener, 0, SOLVED);
    Path folder = options.optionalPath(Fields.ALSO_SAVE);
    ScanPair pair;
    Correction correction;
    if (folder == null) {
      solving.progress(0, "Reading");
      pair = new ScanPair(open.request, chosen);
      correction = pair.correct(chosen, solving);
      pair.remarks.addAll(correction.remarks());
    } else {
      CorrectJob.Result saved =
          new CorrectJob(open.request, chosen, folder)
              .overwrite(options.isOn(Fields.ALSO_OVERWRITE))
              .run(solving);
      pair = saved.pair;
      correction = saved.correction;
    }
    if (!open.first.geometry().isOriented() && !open.first.stack.getCalibration().scaled()) {
      pair.remarks.add(
          ImageCause.NO_CALIBRATION.say(
              "The images have no voxel size, so 1 mm was assumed. Image > Properties sets it."));
    }
    Results results =
        Threads.limitedBy(
            chosen,
            () -> new Results(open, pair, correction, new ProgressSpan(listener, SOLVED, 1)));
    Figures.publish(pair, correction);
    return results;
  }

  /** Unlike files, the results are all held at once. */
  private static void requireMemory(OpenPair open, Settings chosen) {
    long voxels = open.first.geometry().voxels();
    long volumes = (long) open.first.volumes() + open.second.volumes();
    Memory.require(
        Memory.toCorrect(voxels, chosen) + volumes * voxels * Float.BYTES,
        "Correcting " + open.first.name() + " and " + open.second.name());
  }
}
