/**
 * A raw BIDS dataset, and what its names and sidecars say of which images belong together. Not
 * public API. {@link org.epiunwarp.job.bids.raw.Dataset} is the way in.
 */
package org.epiunwarp.job.bids.raw;
