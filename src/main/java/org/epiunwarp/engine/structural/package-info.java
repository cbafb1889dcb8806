/** The field of one scan, from an undistorted scan of another contrast. */
package org.epiunwarp.engine.structural;
