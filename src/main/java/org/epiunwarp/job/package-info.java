/**
 * Whole jobs, written once for every front, and what they share: memory, threads and progress. Not
 * public API.
 */
package org.epiunwarp.job;
