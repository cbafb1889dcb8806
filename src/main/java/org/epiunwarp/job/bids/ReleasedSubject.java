package org.epiunwarp.job.bids;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.epiunwarp.job.plan.run.Claim;
import org.epiunwarp.job.plan.run.Destination;
import org.epiunwarp.job.plan.run.Ledger;
import org.epiunwarp.job.plan.run.OwnFiles;

/** What releases 0.1.0 and 0.2.0 left of a subject. */
final class ReleasedSubject implements Destination.Released {
  private final Derivatives out;
  private final String subject;
  private final Ledger ledger;
  private final Path status;

  ReleasedSubject(Derivatives out, String subject, Ledger ledger) {
    this.out = out;
    this.subject = subject;
    this.ledger = ledger;
    status = out.statusOf(subject);
  }

  @Override
  public List<Path> folders() {
    return Arrays.asList(out.root.resolve(subject), status.resolveSibling(""));
  }

  @Override
  public boolean holdsField(Path folder) {
    return folder.startsWith(status.resolveSibling(""));
  }

  @Override
  public boolean showsSameScans(boolean weakly) {
    return weakly || out.wasOfThisDataset;
  }

  /** A subject that was being redone has no status, but its dataset is ours. */
  @Override
  public boolean adoptStatus(Claim claim) {
    if (OwnFiles.readOrEmpty(status).has("fields")) {
      ledger.adopt(status, claim);
    }
    return out.wasOfThisDataset;
  }

  @Override
  public String scanOf(Path sidecar, List<String> sources) {
    List<String> named = sources;
    if (holdsField(sidecar)) {
      String field = String.valueOf(sidecar.resolveSibling("").getFileName());
      String session = field.replaceFirst("^sub-[^_]*(?:_(ses-[^_]*))?.*", "$1");
      named =
          OwnFiles.strings(
              OwnFiles.readOrEmpty(
                  out.root
                      .resolve(subject)
                      .resolve(session)
                      .resolve("fmap")
                      .resolve(field + "_desc-preproc_magnitude.json")),
              "Sources");
    }
    return named.isEmpty() ? "" : named.get(0).replaceFirst("^bids:\\w*:", "");
  }
}
