/**
 * The BIDS App, and the derivative dataset that it writes. Not public API. {@link
 * org.epiunwarp.job.bids.BidsJob} is the way in.
 */
package org.epiunwarp.job.bids;
