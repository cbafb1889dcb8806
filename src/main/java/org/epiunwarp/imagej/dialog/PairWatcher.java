package org.epiunwarp.imagej.dialog;

import ij.ImageListener;
import ij.ImagePlus;
import java.awt.EventQueue;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import javax.swing.Timer;
import org.epiunwarp.imagej.image.ImageSeries;
import org.epiunwarp.imagej.macro.Answers;
import org.epiunwarp.imagej.macro.MacroLine;
import org.epiunwarp.imagej.macro.Messages;
import org.epiunwarp.imagej.macro.OpenPair;
import org.epiunwarp.imagej.macro.Question;
import org.epiunwarp.imagej.macro.Questions;
import org.epiunwarp.imagej.macro.SettingQuestions;
import org.epiunwarp.imagej.view.Comparison;
import org.epiunwarp.imagej.view.FigureTable;
import org.epiunwarp.job.source.Acquisition;
import org.epiunwarp.job.source.reversed.ReversedScans;
import org.epiunwarp.progress.Progress;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.remark.Severity;
import org.epiunwarp.scan.Sidecar;
import org.epiunwarp.settings.Setting;
import org.epiunwarp.settings.Settings;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the dialog's notes and its preview true to what is entered. The work runs on a thread of
 * its own, and each change cancels the work for the one before.
 */
public final class PairWatcher implements ImageListener {
  private static final int TYPING_PAUSE_MS = 250;

  private final Form form;
  private final List<Question> questions;
  private final SettingQuestions settings;
  private final PreviewPanel preview = new PreviewPanel(this::changed);
  private final Timer pause = new Timer(TYPING_PAUSE_MS, event -> refresh());
  private final ExecutorService worker = Executors.newSingleThreadExecutor();
  private final AtomicInteger changes = new AtomicInteger();

  /** The first image, whose slice the preview follows. */
  private @Nullable ImageSeries followed;

  private int followedSlice;

  /**
   * The worker's last reading, and the options that it came from. A long series is slow to read.
   */
  private @Nullable ReversedScans read;

  private String readFor = "";

  public PairWatcher(Form form, List<Question> questions, SettingQuestions settings) {
    this.form = form;
    this.questions = questions;
    this.settings = settings;
  }

  public void start() {
    pause.setRepeats(false);
    form.addBelowRows(preview.panel);
    form.whenChanged(this::changed);
    form.whenClosed(this::stop);
    ImagePlus.addImageListener(this);
    preview.showBusy();
    // The dialog may still be given answers.
    EventQueue.invokeLater(this::refresh);
  }

  private void stop() {
    changes.incrementAndGet();
    pause.stop();
    worker.shutdown();
    ImagePlus.removeImageListener(this);
  }

  private void changed() {
    changes.incrementAndGet();
    preview.showBusy();
    pause.restart();
  }

  private void refresh() {
    Answers answers = form.read();
    boolean previewed = preview.isWanted();
    Job job = new Job(changes.incrementAndGet());
    worker.execute(() -> job.run(answers, previewed));
  }

  private void follow(ImageSeries scan) {
    boolean same = followed != null && followed.image.equals(scan.image);
    followed = scan;
    int slice = scan.shownSlice();
    if (!same || slice != followedSlice) {
      followedSlice = slice;
      preview.goTo(slice, scan.stack.getNSlices());
    }
  }

  @Override
  public void imageUpdated(ImagePlus image) {
    EventQueue.invokeLater(
        () -> {
          if (followed != null) {
            follow(followed);
          }
        });
  }

  @Override
  public void imageOpened(ImagePlus image) {}

  @Override
  public void imageClosed(ImagePlus image) {}

  /** A direction or a time that was entered for another pair must not override this one's own. */
  private void preferWhatIsStated(OpenPair open) {
    boolean isNew =
        followed == null ? !form.isRestored() : !followed.image.equals(open.first.image);
    follow(open.first);
    if (isNew && statesAxis(open.first)) {
      form.enter(Questions.PHASE, Setting.AUTO);
      form.enter(Questions.READOUT, Setting.AUTO);
    }
  }

  private void describe(OpenPair open, ReversedScans pair, Answers answers) {
    Acquisition acquisition = pair.acquisition;
    String source =
        open.first.isDicom()
            ? "from the DICOM header"
            : open.first.metadata.sidecar.texts("Manufacturer").contains("Bruker")
                ? "from the header"
                : "from the sidecar";
    boolean stated = open.scans.stream().anyMatch(PairWatcher::statesAxis);
    form.note(
        Questions.PHASE,
        FigureTable.direction(acquisition, pair.geometry)
            + (answers.given(Questions.PHASE) != null
                ? ""
                : ", " + (stated ? source : "detected from the pair")));
    String readout =
        acquisition.hasReadouts()
            ? Numbers.text(acquisition.readout(0), 4) + ", " + source
            : "unknown: field map in voxels";
    form.note(Questions.READOUT, answers.given(Questions.READOUT) != null ? "" : readout);
    form.complain(String.join("\n", pair.remarks.texts(Severity.WARNING, Messages.SPELLING)));
  }

  private static boolean statesAxis(ImageSeries scan) {
    Sidecar sidecar = scan.metadata.sidecar;
    return !sidecar.texts("PhaseEncodingDirection").isEmpty()
        || !sidecar.texts("PhaseEncodingAxis").isEmpty();
  }

  /** The work for one state of the dialog. */
  private final class Job implements Progress {
    private final int change;

    Job(int change) {
      this.change = change;
    }

    void run(Answers answers, boolean previewed) {
      try {
        Settings chosen = settings.read(answers.checked(questions));
        OpenPair open = new OpenPair(answers, this);
        onScreen(() -> preferWhatIsStated(open));
        ReversedScans pair = read(open, answers, chosen);
        onScreen(() -> describe(open, pair, answers));
        Comparison comparison = previewed ? Preview.of(pair, chosen, this) : null;
        onScreen(() -> preview.show(comparison));
      } catch (RuntimeException | OutOfMemoryError e) {
        // A cancelled job ends here too, and shows nothing.
        onScreen(
            () -> {
              form.note(Questions.PHASE, "");
              form.note(Questions.READOUT, "");
              preview.show(null);
              form.complain(Messages.of(e));
            });
      }
    }

    private ReversedScans read(OpenPair open, Answers answers, Settings chosen) {
      String wanted =
          MacroLine.format(answers, OpenPair.IMAGES) + MacroLine.format(answers, OpenPair.DETAILS);
      if (read == null || !wanted.equals(readFor)) {
        read = new ReversedScans(open.request, chosen);
        readFor = wanted;
      }
      return read;
    }

    private void onScreen(Runnable update) {
      EventQueue.invokeLater(
          () -> {
            if (!isCancelled()) {
              update.run();
            }
          });
    }

    @Override
    public void progress(double fraction, String stage) {}

    @Override
    public boolean isCancelled() {
      return changes.get() != change;
    }
  }
}
