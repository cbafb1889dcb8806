package org.epiunwarp.job.plan.run;

import java.util.ArrayList;
import java.util.List;
import org.epiunwarp.ProgressListener;
import org.epiunwarp.job.plan.FoundScan;
import org.epiunwarp.job.plan.PlannedField;

/** The two kinds of step in a plan. Each either returns, or throws and leaves nothing. */
public interface Work {
  Attempt estimate(PlannedField field, ProgressListener listener);

  /** The field's series, in the order in which to correct them. */
  default List<FoundScan> order(PlannedField field) {
    return new ArrayList<>(field.targets.keySet());
  }

  /** Follows the field's {@link #estimate}. */
  Attempt correct(PlannedField field, FoundScan series, ProgressListener listener);
}
