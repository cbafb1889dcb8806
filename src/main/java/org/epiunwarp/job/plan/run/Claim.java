package org.epiunwarp.job.plan.run;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.TreeSet;

/** What some results are made from. */
public final class Claim {
  /** For files that belong to no scan, and may replace any earlier ones of ours. */
  public static final Claim GENERAL = new Claim("", Collections.emptyList());

  /** The name of the scan that they stand and fall with, or the empty text. */
  final String scan;

  /** Opaque keys of their inputs. Results that share one are of the same visit. */
  final List<String> inputs;

  Claim(String scan, Collection<String> inputs) {
    this.scan = scan;
    this.inputs = new ArrayList<>(new TreeSet<>(inputs));
  }

  /** One that names no input contradicts none. */
  boolean contradicts(Claim other) {
    return !inputs.isEmpty()
        && !other.inputs.isEmpty()
        && Collections.disjoint(new HashSet<>(inputs), other.inputs);
  }
}
