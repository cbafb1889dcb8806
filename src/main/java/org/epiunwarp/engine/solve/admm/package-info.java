/**
 * The alternating direction method of multipliers. Not public API.
 *
 * <p>The objective is split as {@code f(b) + g(z)} with {@code b = z}. The part f separates by
 * column and holds the constraint; g couples the columns.
 */
package org.epiunwarp.engine.solve.admm;
