/** A series of volumes and all that is known of it, whatever file it came from. Not public API. */
package org.epiunwarp.scan;
