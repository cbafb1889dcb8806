package org.epiunwarp.job.bids;

import com.google.gson.JsonObject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.epiunwarp.ProgressListener;
import org.epiunwarp.format.Images;
import org.epiunwarp.format.text.GradientTable;
import org.epiunwarp.format.text.JsonFiles;
import org.epiunwarp.format.text.TextFiles;
import org.epiunwarp.job.Version;
import org.epiunwarp.job.apply.KnownField;
import org.epiunwarp.job.apply.Role;
import org.epiunwarp.job.apply.SeriesFacts;
import org.epiunwarp.job.correct.CorrectJob;
import org.epiunwarp.job.correct.ResultFiles;
import org.epiunwarp.job.pair.PairRequest;
import org.epiunwarp.job.pair.ScanPair;
import org.epiunwarp.job.series.RawSeries;
import org.epiunwarp.job.series.SeriesCorrection;
import org.epiunwarp.remark.Remarks;
import org.epiunwarp.remark.Severity;
import org.epiunwarp.remark.Spelling;
import org.epiunwarp.scan.Series;
import org.epiunwarp.scan.SeriesWriter;
import org.epiunwarp.scan.Volumes;
import org.epiunwarp.settings.Setting;
import org.epiunwarp.settings.Settings;
import org.epiunwarp.storage.ImageNames;
import org.epiunwarp.storage.StagedOutput;

/** Estimates one planned field and corrects its runs, each unless it is finished. */
final class FieldWork {
  private static final String IMAGE = ".nii.gz";

  private final PlannedField field;
  private final Derivatives out;
  private final Settings settings;
  private final ProgressListener listener;
  private final Runnable beforeWork;
  private final Path results;
  private final String fingerprint;

  /** The last is called before anything is changed. */
  FieldWork(
      PlannedField field,
      Path results,
      Derivatives out,
      Settings settings,
      ProgressListener listener,
      Runnable beforeWork) {
    this.field = field;
    this.results = results;
    this.out = out;
    this.settings = settings;
    this.listener = listener;
    this.beforeWork = beforeWork;
    fingerprint =
        Fingerprint.of(
            Version.NUMBER,
            settings.withText(Setting.THREADS, Setting.AUTO).toString(),
            field.stem,
            field.first.fingerprint(),
            field.second.fingerprint());
  }

  DerivativeFiles estimate() {
    DerivativeFiles product =
        new DerivativeFiles(
            out.root.resolve(field.first.session()).resolve("fmap"),
            fingerprint,
            name("fieldmap" + IMAGE),
            name("fieldmap.json"),
            name("magnitude" + IMAGE),
            name("magnitude.json"));
    boolean incomplete =
        !Files.exists(results.resolve(ResultFiles.REPORT))
            || !Files.exists(results.resolve(ResultFiles.DISPLACEMENT));
    product.make(
        incomplete,
        (output, warnings) -> {
          beforeWork.run();
          // The results folder changes first, and the old sidecar must not vouch for the new one.
          Derivatives.delete(product.sidecar());
          return writeField(output, warnings);
        });
    return product;
  }

  private JsonObject writeField(StagedOutput output, List<String> warnings) {
    PairRequest request = new PairRequest(field.first.request(), field.second.request());
    if (field.first.directionFromName) {
      request.phaseEncoding(String.valueOf(field.first.direction));
    }
    if (field.first.directionFromName && field.second.directionFromName) {
      warnings.add(
          "No sidecar gives a polarity, so the sign of the field in Hz rests on the dir labels.");
    }
    CorrectJob.Result result =
        new CorrectJob(request, settings, Derivatives.created(results))
            .overwrite(true)
            .images(false)
            .run(listener);
    ScanPair pair = result.pair;
    warnings.addAll(pair.remarks.texts(Severity.WARNING, Spelling.STANDARD));
    Images.write(
        output.file(name("magnitude" + IMAGE)),
        pair.geometry,
        Volumes.values(result.correction.combined()));
    if (pair.acquisition.hasReadouts()) {
      float[] hertz = pair.acquisition.toHz(Volumes.values(result.correction.displacement()));
      Images.write(output.file(name("fieldmap" + IMAGE)), pair.geometry, hertz);
      JsonObject sidecar = fromPair("The off-resonance field at undistorted positions.");
      sidecar.addProperty("Units", "Hz");
      sidecar.addProperty("SkullStripped", false);
      JsonFiles.write(output.file(name("fieldmap.json")), sidecar);
    } else {
      warnings.add("No sidecar gives TotalReadoutTime, so there is no field map in Hz.");
    }
    return fromPair("The two scans of the pair, corrected and combined.");
  }

  private JsonObject fromPair(String description) {
    return described(new JsonObject(), description, field.first, field.second);
  }

  private static JsonObject described(
      JsonObject sidecar, String description, BidsImage... sources) {
    sidecar.addProperty("Description", description);
    sidecar.add(
        "Sources",
        DerivativeFiles.array(
            Arrays.stream(sources)
                .map(Derivatives::source)
                .distinct()
                .collect(Collectors.toList())));
    return sidecar;
  }

  private String name(String ending) {
    return field.stem + Derivatives.DESCRIPTION + ending;
  }

  DerivativeFiles correct(BidsImage run) {
    String stem = run.name.without("desc") + Derivatives.DESCRIPTION + run.name.suffix;
    DerivativeFiles product =
        new DerivativeFiles(
            out.root.resolve(run.folder()),
            Fingerprint.of(fingerprint, run.fingerprint()),
            stem + IMAGE,
            stem + ".bval",
            stem + ".bvec",
            stem + ".json");
    product.make(
        false,
        (output, warnings) -> {
          beforeWork.run();
          writeRun(run, output.file(stem + IMAGE), warnings);
          if (run.bval != null) {
            TextFiles.copy(run.bval, output.file(stem + ".bval"));
          }
          if (run.bvec != null) {
            TextFiles.copy(run.bvec, output.file(stem + ".bvec"));
          }
          JsonObject sidecar = run.sidecar.toJson();
          // These would ask the next tool to correct the run again.
          sidecar
              .keySet()
              .removeAll(Arrays.asList("B0FieldIdentifier", "B0FieldSource", "IntendedFor"));
          return described(
              sidecar,
              "Corrected for distortion with the field " + field.stem + ".",
              run,
              field.first,
              field.second);
        });
    return product;
  }

  private void writeRun(BidsImage run, Path file, List<String> warnings) {
    // Only of the pair's own second run is it known that the head had moved.
    SeriesFacts facts =
        new SeriesFacts()
            .as(run.run().equals(field.second.run()) ? Role.SECOND : Role.FIRST)
            .phaseEncoding(String.valueOf(run.direction));
    Series series = run.series;
    Remarks remarks = new Remarks();
    if (run.directionFromName && !field.isFrom(run)) {
      remarks.add(
          BidsCause.POLARITY_FROM_LABEL.say(
              "Its sidecar gives no polarity, so that was taken from its dir label."));
    }
    SeriesCorrection correction =
        KnownField.read(results)
            .correction(
                new RawSeries(series, run.sidecar, GradientTable.NONE, ImageNames.stem(file)),
                facts);
    try (SeriesWriter writer =
        Images.create(file, series.geometry(), series.volumes(), series.repetitionTime())) {
      correction.write(writer, listener);
    }
    remarks.addAll(correction.remarks.all());
    remarks
        .of(Severity.WARNING)
        .forEach(warning -> warnings.add(warning.about(run.path).toString()));
  }
}
