/**
 * Volumes on regular grids, their resampling, and parallel loops over them. Not public API.
 *
 * <p>One axis is special: a line of cells along it is a <em>column</em>. A volume is stored as a
 * stack of <em>planes</em> across that axis, each an array of its own. The JIT vectorises a loop
 * only when all its arrays share one index, and this layout gives every sweep along the columns
 * that form.
 */
package org.epiunwarp.engine.grid;
