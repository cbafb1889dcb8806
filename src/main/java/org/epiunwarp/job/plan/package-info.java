/**
 * Which scans give a field, and which series it corrects. Not public API.
 *
 * <p>A BIDS dataset and a scanner's folder each find their {@link
 * org.epiunwarp.job.plan.Candidate}s and say which may go together. {@link
 * org.epiunwarp.job.plan.Planner} chooses among those by what the headers show, and the result is a
 * {@link org.epiunwarp.job.plan.Plan}.
 */
package org.epiunwarp.job.plan;
