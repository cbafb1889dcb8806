/** A smooth field from a gradient-echo map, which is noisy and wraps. Not public API. */
package org.epiunwarp.engine.map;
