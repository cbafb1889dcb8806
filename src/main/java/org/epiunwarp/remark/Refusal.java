package org.epiunwarp.remark;

/** The causes for which there is no result. */
public enum Refusal implements Cause {
  /** Input of no more exact kind, as a caller of the API may report it. */
  BAD_INPUT,
  /** An option's value, or options that do not go together. */
  BAD_OPTION,
  UNREADABLE_FILE,
  /** A file that is damaged, too large, or of a kind that is not read. */
  BAD_FILE,
  BAD_SIDECAR,
  /** Gradients or FSL's acquisition parameters. */
  BAD_TABLE,
  /** An image that is empty, or of a shape that cannot be corrected. */
  BAD_IMAGE,
  /** A direction or a readout time that is missing, impossible or contradicted. */
  BAD_ENCODING,
  /** Two scans that cannot be a reversed pair. */
  NOT_A_PAIR,
  GRIDS_DIFFER,
  /** A field map or a results folder that cannot be applied. */
  BAD_FIELD,
  BAD_DATASET,
  /** A place where results cannot go, or would replace something. */
  BAD_DESTINATION,
  TOO_LITTLE_MEMORY,
  SOLVER_FAILED;

  @Override
  public Severity severity() {
    return Severity.REFUSAL;
  }
}
