package org.epiunwarp.imagej;

import ij.ImagePlus;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import org.epiunwarp.ProgressListener;
import org.epiunwarp.job.correct.CorrectJob;
import org.epiunwarp.job.correct.ResultFiles;
import org.epiunwarp.job.pair.PairRequest;

/** Corrects two files into a results folder, as the command line does. */
final class FilesEntry extends Entry {
  private static final Field FIRST = file("first", "First file", "A NIfTI or TIFF scan.");
  private static final Field SECOND =
      file("second", "Second file", "The scan with the opposite phase encoding.");

  private final SettingFields settings = new SettingFields();

  FilesEntry() {
    super("Correct Files...");
    Collections.addAll(
        fields, FIRST, SECOND, Fields.OUTPUT, Fields.OVERWRITE, Fields.PHASE, Fields.READOUT);
    fields.addAll(settings.fields());
    Collections.addAll(fields, Fields.FIRST_VOLUMES, Fields.SECOND_VOLUMES);
  }

  private static Field file(String key, String label, String help) {
    return new Field(
        Field.Kind.FILE, key, label, help, Field.Trait.REQUIRED, Field.Trait.REMEMBERED);
  }

  @Override
  List<ImagePlus> run(Options options, ProgressListener listener) {
    Figures.forget();
    Path folder = options.path(Fields.OUTPUT);
    PairRequest request = Requests.forFiles(options.path(FIRST), options.path(SECOND), options);
    CorrectJob.Result result =
        new CorrectJob(request, settings.read(options), folder)
            .overwrite(options.isOn(Fields.OVERWRITE))
            .run(listener);
    Figures.publish(result.pair, result.correction);
    Messages.log(
        result.pair.firstSeries().name(),
        "To judge the result, open " + folder.resolve(ResultFiles.PAGE) + " in a browser.");
    return Collections.emptyList();
  }
}
