package org.epiunwarp.job.bids.raw;

import java.nio.file.Path;
import org.epiunwarp.format.ScanFiles;
import org.epiunwarp.job.plan.Candidate;
import org.epiunwarp.scan.Sidecar;
import org.epiunwarp.storage.ImageNames;
import org.jspecify.annotations.Nullable;

/** An image of a dataset, with the metadata that it inherits. */
public final class BidsImage extends Candidate {
  public final BidsName entities;

  BidsImage(Path file, String path, Sidecar sidecar, @Nullable Path bval, @Nullable Path bvec) {
    super(ScanFiles.open(file, bval, bvec).with(sidecar), path);
    entities = new BidsName(ImageNames.stem(file));
    readDirection(entities.get("dir"));
    joinRun(folder() + "/" + entities.without("echo", "part"));
  }

  private BidsImage(Path file, String path, Sidecar sidecar) {
    super(ScanFiles.open(file, null, null).with(sidecar), path);
    entities = new BidsName(ImageNames.stem(file));
    // One that cannot be read must fail now.
    geometry();
  }

  static BidsImage ofMap(Path file, String path, Sidecar sidecar) {
    BidsImage image = new BidsImage(file, path, sidecar);
    image.takeForMap();
    image.joinRun(image.folder() + "/map " + image.entities.without());
    return image;
  }

  static BidsImage structural(Path file, String path, Sidecar sidecar) {
    BidsImage image = new BidsImage(file, path, sidecar);
    image.takeForStructural();
    return image;
  }

  /** Every scan in a dataset's plans is one. */
  public static BidsImage of(Candidate scan) {
    return (BidsImage) scan;
  }

  /** Such as {@code sub-01/ses-1/func}. */
  public String folder() {
    return name.substring(0, name.lastIndexOf('/'));
  }

  /** Such as {@code sub-01/ses-1}, or {@code sub-01} where there are no sessions. */
  public String session() {
    return folder().substring(0, folder().lastIndexOf('/'));
  }

  boolean isFieldMap() {
    return folder().endsWith("/fmap");
  }

  /** Of a raw image's entities, a field map's name may keep only acq and run. */
  String fieldName(int count) {
    String kind = isFieldMap() ? "" : entities.suffix;
    String label =
        (entities.get("task") + entities.get("acq") + kind).replaceAll("[^A-Za-z0-9]", "");
    String acq = label + (count == 1 ? "" : count);
    String run = entities.get("run").matches("\\d+") ? "_run-" + entities.get("run") : "";
    return session().replace('/', '_') + (acq.isEmpty() ? "" : "_acq-" + acq) + run;
  }
}
