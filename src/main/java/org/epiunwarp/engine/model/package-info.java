/**
 * The objective that the field minimises. Not public API.
 *
 * <p>The field b lives on the faces of the columns, which run along the phase-encoding axis. On
 * every level it is measured in that level's cells, so its slope is the plain difference δ₁b.
 */
package org.epiunwarp.engine.model;
