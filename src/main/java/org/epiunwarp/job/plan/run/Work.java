package org.epiunwarp.job.plan.run;

import java.util.ArrayList;
import java.util.List;
import org.epiunwarp.job.plan.Candidate;
import org.epiunwarp.job.plan.PlannedField;
import org.epiunwarp.progress.Progress;

/** The two kinds of step in a plan. Each either returns, or throws and leaves nothing. */
public interface Work {
  Attempt estimate(PlannedField field, Progress listener);

  /** The field's series, in the order in which to correct them. */
  default List<Candidate> order(PlannedField field) {
    return new ArrayList<>(field.targets.keySet());
  }

  /** Follows the field's {@link #estimate}. */
  Attempt correct(PlannedField field, Candidate series, Progress listener);
}
