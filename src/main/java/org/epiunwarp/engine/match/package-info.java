/**
 * Takes out of a pair the differences that no field can cause: a background level, a gain, another
 * contrast, head motion. What cannot be taken out is marked, so that it counts for less. Start at
 * {@link org.epiunwarp.engine.match.Matching}. Not public API.
 */
package org.epiunwarp.engine.match;
