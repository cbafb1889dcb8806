/**
 * Images under a known field and a known motion: resampled, or restored from several views. Not
 * public API.
 */
package org.epiunwarp.engine.warp;
