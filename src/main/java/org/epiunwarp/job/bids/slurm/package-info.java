/** The scripts that run the BIDS App on Slurm, and what they ask for. Not public API. */
package org.epiunwarp.job.bids.slurm;
