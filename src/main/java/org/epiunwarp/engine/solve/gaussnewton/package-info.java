/**
 * Gauss-Newton with preconditioned conjugate gradients, on the objective with a barrier in place of
 * the constraint. Not public API.
 */
package org.epiunwarp.engine.solve.gaussnewton;
