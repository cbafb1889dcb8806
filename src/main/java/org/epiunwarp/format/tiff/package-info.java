/** TIFF stacks, through ImageJ's reader. Not public API. */
package org.epiunwarp.format.tiff;
