package org.epiunwarp.imagej;

import ij.ImagePlus;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import org.epiunwarp.InputException;
import org.epiunwarp.ProgressListener;
import org.epiunwarp.format.text.Csv;
import org.epiunwarp.job.ProgressSpan;
import org.epiunwarp.job.correct.CorrectJob;
import org.epiunwarp.job.pair.PairRequest;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.storage.ImageNames;
import org.epiunwarp.storage.StagedOutput;

/** Corrects every pair in a folder, each into a folder of its own, and lists how each went. */
final class BatchEntry extends Entry {
  static final String TABLE = "EPI Unwarp Batch";
  static final String LIST = "batch.csv";

  private static final String DONE = "done";
  private static final String FAILED = "failed";
  private static final String SINGLE = "no partner";

  private static final Field INPUT =
      new Field(
          Field.Kind.FOLDER,
          "input",
          "Scans folder",
          "The folder with the NIfTI or TIFF scans. Its subfolders are searched too.",
          Field.Trait.REQUIRED,
          Field.Trait.REMEMBERED);
  private static final Field WORDS =
      new Field(
              Field.Kind.TEXT,
              "words",
              "Names differ in",
              "Two files are a pair if their names differ only in such a word: first/second.",
              Field.Trait.REQUIRED,
              Field.Trait.REMEMBERED)
          .byDefault(NamedPairs.USUAL_WORDS)
          .checkedBy(NamedPairs::parse);

  private final SettingFields settings = new SettingFields();

  BatchEntry() {
    super("Batch Correct Folder...");
    Collections.addAll(
        fields, INPUT, WORDS, Fields.OUTPUT, Fields.OVERWRITE, Fields.PHASE, Fields.READOUT);
    fields.addAll(settings.fields());
  }

  @Override
  List<ImagePlus> run(Options options, ProgressListener listener) {
    Figures.forget();
    Path input = options.path(INPUT).toAbsolutePath().normalize();
    Path output = options.path(Fields.OUTPUT).toAbsolutePath().normalize();
    NamedPairs found = find(input, output, options.text(WORDS));
    List<Map<String, Object>> rows = new ArrayList<>();
    try (StagedOutput list =
        StagedOutput.forFile(
            output.resolve(LIST),
            Collections.emptyList(),
            options.isOn(Fields.OVERWRITE),
            Collections.emptyList())) {
      Set<Path> folders = new HashSet<>();
      for (Map.Entry<Path, Path> pair : found.pairs.entrySet()) {
        Path first = input.relativize(pair.getKey());
        Path folder = output.resolve(first).resolveSibling(ImageNames.stem(first));
        // up.nii and up.tif must not share one.
        folder = folders.add(folder) ? folder : output.resolve(first);
        double share = 1.0 / found.pairs.size();
        ProgressListener span =
            new ProgressSpan(listener, rows.size() * share, (rows.size() + 1) * share);
        Map<String, Object> row = row(first, input.relativize(pair.getValue()), DONE);
        correct(pair, folder, options, span, row);
        rows.add(row);
      }
      found.single.forEach(file -> rows.add(row(input.relativize(file), "", SINGLE)));
      csv(rows).write(list.file(LIST));
      list.commit();
    }
    publish(rows, output);
    return Collections.emptyList();
  }

  private static NamedPairs find(Path input, Path output, String words) {
    if (!Files.isDirectory(input)) {
      throw InputException.of(
          Refusal.BAD_OPTION, input, "this is not a folder. Choose the one that holds the scans.");
    }
    NamedPairs found = new NamedPairs(input, output, words);
    if (found.pairs.isEmpty()) {
      throw InputException.of(
          Refusal.BAD_OPTION,
          input,
          "among its "
              + found.single.size()
              + " NIfTI and TIFF images, no two have names that differ only in "
              + words
              + ". Give the two words with \"words\".");
    }
    return found;
  }

  private static Map<String, Object> row(Object first, Object second, String status) {
    Map<String, Object> row = new LinkedHashMap<>();
    row.put("first", first.toString());
    row.put("second", second.toString());
    row.put("status", status);
    row.put("problem", "");
    return row;
  }

  /** Adds the pair's figures to its row, or else what went wrong. */
  private void correct(
      Map.Entry<Path, Path> pair,
      Path folder,
      Options options,
      ProgressListener listener,
      Map<String, Object> row) {
    try {
      PairRequest request = Requests.forFiles(pair.getKey(), pair.getValue(), options);
      CorrectJob.Result result =
          new CorrectJob(request, settings.read(options), folder)
              .overwrite(options.isOn(Fields.OVERWRITE))
              .run(listener);
      Figures.of(result.pair, result.correction).forEach(row::putIfAbsent);
    } catch (CancellationException e) {
      throw e;
    } catch (RuntimeException | OutOfMemoryError e) {
      row.put("status", FAILED);
      row.put("problem", Messages.of(e));
    }
  }

  private static Csv csv(List<Map<String, Object>> rows) {
    List<String> columns = Figures.columns(rows);
    Csv csv = Csv.commaSeparated().row(columns);
    rows.forEach(row -> csv.row(columns.stream().map(row::get).collect(Collectors.toList())));
    return csv;
  }

  private static void publish(List<Map<String, Object>> rows, Path output) {
    Map<String, Object> counts = new LinkedHashMap<>();
    for (String status : new String[] {DONE, FAILED, SINGLE}) {
      counts.put(status, rows.stream().filter(row -> status.equals(row.get("status"))).count());
    }
    Figures.remember(counts);
    Figures.addToTable(TABLE, rows, false);
    Messages.log(
        output.resolve(LIST).toString(),
        counts.get(DONE)
            + " done, "
            + counts.get(FAILED)
            + " failed, "
            + counts.get(SINGLE)
            + " without a partner.");
  }
}
