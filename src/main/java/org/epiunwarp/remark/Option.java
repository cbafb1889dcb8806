package org.epiunwarp.remark;

/** The options that a remark can name as its way out. */
public enum Option implements Spelt {
  PE,
  READOUT,
  SECOND_READOUT,
  ACQPARAMS,
  MIRRORED,
  SLICES,
  QUANTITATIVE,
  SAVE_PLAN,
  FIRST_VOLUMES,
  SECOND_VOLUMES,
  COMBINE_SERIES,
  OVERWRITE,
  FIELD,
  FIELDMAP,
  STRUCTURAL,
  AS,
  REALIGN,
  KEEP_SLICES,
  OUTPUT_TYPE,
  MOTION_FROM,
  WORDS,
  DRY_RUN,
  PARTICIPANT_LABEL;

  @Override
  public String spelt(Spelling spelling) {
    return spelling.option(this);
  }
}
