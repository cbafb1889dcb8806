/**
 * A series of volumes and all that is known of it, whatever it came from. Start at {@link
 * org.epiunwarp.scan.Scan}. Not public API.
 */
package org.epiunwarp.scan;
