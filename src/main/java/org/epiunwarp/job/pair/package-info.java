/**
 * From what a user says of two scans to a pair that the engine can take. Start at {@link
 * org.epiunwarp.job.pair.ScanPair}. Not public API.
 */
package org.epiunwarp.job.pair;
