/**
 * The BIDS App. Not public API.
 *
 * <p>A {@code Dataset} lists a subject's images, {@code Pairing} makes a {@code Plan} of them, and
 * a {@code SubjectJob} carries it out. {@link org.epiunwarp.job.bids.BidsJob} is the way in.
 */
package org.epiunwarp.job.bids;
