/**
 * Carries out a plan, for BIDS, a scanner's folder and a batch of pairs alike. Not public API.
 *
 * <p>{@link org.epiunwarp.job.plan.run.Runner} goes on past a step that fails. {@link
 * org.epiunwarp.job.plan.run.ResumableWork} skips the steps that an earlier run finished.
 */
package org.epiunwarp.job.plan.run;
