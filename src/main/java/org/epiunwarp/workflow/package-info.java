/**
 * Whole jobs, from input files to output files, written once for every front. Not public API.
 *
 * <p>A {@link org.epiunwarp.workflow.PairRequest} names the inputs, {@link
 * org.epiunwarp.workflow.ScanPair} loads and checks them, and {@link
 * org.epiunwarp.workflow.CorrectJob} writes the results folder.
 */
package org.epiunwarp.workflow;
