/** Bruker's ParaVision scans, read in place. Not public API. */
package org.epiunwarp.format.bruker;
