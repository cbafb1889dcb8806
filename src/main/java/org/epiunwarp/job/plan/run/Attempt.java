package org.epiunwarp.job.plan.run;

import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.epiunwarp.InputException;
import org.epiunwarp.job.Memory;
import org.epiunwarp.job.plan.PlanCause;
import org.epiunwarp.remark.Remark;

/** What came of estimating a field or of correcting a series. */
public final class Attempt {
  /** How a step ended. */
  public enum End {
    MADE,
    /** An earlier run had finished it. */
    KEPT,
    /** The field's two pairs disagree, and each needs a field of its own. */
    PARTED,
    BAD_INPUT,
    /** It failed for a reason other than its input. */
    FAULT
  }

  static final Attempt PARTED = new Attempt(End.PARTED, Collections.emptyList());

  public final End end;

  /** They do not name the field or the series. A step that failed has one, which says why. */
  public final List<Remark> remarks;

  public Attempt(End end, List<Remark> remarks) {
    this.end = end;
    this.remarks = new ArrayList<>(remarks);
  }

  /** Turns a failure into a result. Only cancelling gets through. */
  public static Attempt of(Supplier<Attempt> step) {
    try {
      return step.get();
    } catch (CancellationException e) {
      throw e;
    } catch (InputException e) {
      return failed(End.BAD_INPUT, e.remark());
    } catch (UncheckedIOException e) {
      return failed(End.FAULT, PlanCause.WRITE_FAILED.say(String.valueOf(e.getMessage())));
    } catch (OutOfMemoryError e) {
      return failed(End.FAULT, PlanCause.OUT_OF_MEMORY.say(Memory.exhausted()));
    } catch (RuntimeException e) {
      return failed(
          End.FAULT,
          PlanCause.PROGRAM_FAULT.say(
              "This is a fault in the program. Please report it: %s at %s",
              e, Arrays.stream(e.getStackTrace()).limit(3).collect(Collectors.toList())));
    }
  }

  private static Attempt failed(End end, Remark why) {
    return new Attempt(end, Collections.singletonList(why));
  }

  public boolean succeeded() {
    return end == End.MADE || end == End.KEPT;
  }

  /** The same, with each remark put through a function. */
  Attempt with(UnaryOperator<Remark> change) {
    return new Attempt(end, remarks.stream().map(change).collect(Collectors.toList()));
  }
}
