package org.epiunwarp.job.folder;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.epiunwarp.InputException;
import org.epiunwarp.format.ScanFiles;
import org.epiunwarp.job.correct.CorrectJob;
import org.epiunwarp.job.plan.Candidate;
import org.epiunwarp.job.plan.Plan;
import org.epiunwarp.job.plan.PlannedField;
import org.epiunwarp.job.plan.run.Attempt;
import org.epiunwarp.job.plan.run.Runner;
import org.epiunwarp.job.plan.run.Work;
import org.epiunwarp.job.source.reversed.PairFindings;
import org.epiunwarp.job.source.reversed.ReversedRequest;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Option;
import org.epiunwarp.remark.Refusal;
import org.epiunwarp.scan.Sidecar;
import org.epiunwarp.settings.Settings;

/**
 * Corrects each pair of images whose names differ in one word, into a results folder of its own.
 *
 * <pre>{@code
 * new BatchJob(scans, out, "up/down").run(ReversedRequest::new, settings, listener, (pair, result) -> {})
 * }</pre>
 */
public final class BatchJob {
  public static final String USUAL_WORDS = "up/down,AP/PA,LR/RL,SI/IS,pos/neg,fwd/rev";

  private final Path out;
  private final Plan plan = new Plan();
  private final List<String> single = new ArrayList<>();
  private UnaryOperator<CorrectJob> choices = job -> job;

  /** Searches the folder and its subfolders by name alone, and refuses one that has no pair. */
  public BatchJob(Path folder, Path out, String words) {
    if (!Files.isDirectory(folder)) {
      throw InputException.of(
          Refusal.BAD_OPTION, folder, "this is not a folder. Choose the one that holds the scans.");
    }
    this.out = out;
    PairedNames found = new PairedNames(folder, out, words);
    if (found.pairs.isEmpty()) {
      throw InputException.of(
          Refusal.BAD_OPTION,
          folder,
          "among its %d NIfTI and TIFF images, no two have names that differ only in %s. Give the two words with %s.",
          found.single.size(),
          words,
          Option.WORDS);
    }
    found.pairs.forEach((first, second) -> add(scan(folder, first), scan(folder, second)));
    found.single.forEach(file -> single.add(ImageFiles.relative(folder, file)));
  }

  private static Candidate scan(Path folder, Path file) {
    return new Candidate(
        ScanFiles.open(file).with(Sidecar.EMPTY), ImageFiles.relative(folder, file));
  }

  private void add(Candidate first, Candidate second) {
    String stem =
        first.name.substring(0, first.name.lastIndexOf('/') + 1) + first.scan.origin.stem();
    // up.nii and up.tif must not share a folder.
    plan.field(
        Arrays.asList(first, second),
        "names that differ in one word",
        (scan, count) -> count == 1 ? stem : first.name + (count == 2 ? "" : "-" + count));
  }

  /** Refuses a list that is not like {@link #USUAL_WORDS}. */
  public static void checkWords(String words) {
    PairedNames.parse(words);
  }

  /**
   * Each is named after its folder in the results, and its scans by their paths from the search's.
   */
  public List<PlannedField> pairs() {
    return Collections.unmodifiableList(plan.fields);
  }

  /** The images that are in no pair. */
  public List<String> single() {
    return Collections.unmodifiableList(single);
  }

  /** Adds to each pair's job whatever else the user has chosen. */
  public BatchJob choosing(UnaryOperator<CorrectJob> more) {
    choices = more;
    return this;
  }

  /**
   * Corrects every pair, whatever became of the others.
   *
   * @param request adds what the user says of a pair to its two files
   * @param finished is given each pair that succeeds, whose images are not kept in memory
   * @return how each pair fared; one that failed has the reason as its only remark
   */
  public Map<PlannedField, Attempt> run(
      BiFunction<Path, Path, ReversedRequest> request,
      Settings settings,
      Progress listener,
      BiConsumer<PlannedField, PairFindings> finished) {
    Work work =
        new Work() {
          @Override
          public Attempt estimate(PlannedField pair, Progress span) {
            PairFindings result =
                choices
                    .apply(
                        new CorrectJob(
                            request.apply(
                                pair.first().scan.origin.image, pair.second().scan.origin.image),
                            settings,
                            out.resolve(pair.name)))
                    .run(span);
            finished.accept(pair, result);
            return new Attempt(Attempt.End.MADE, result.pair.remarks.all());
          }

          @Override
          public Attempt correct(PlannedField pair, Candidate series, Progress span) {
            throw new IllegalStateException("A batch plans no series beside its pairs");
          }
        };
    return Runner.run(plan, work, listener, line -> {}).fields;
  }
}
