/** Minimising the objective, level by level. Not public API. */
package org.epiunwarp.engine.solve;
