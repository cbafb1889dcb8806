/** Linear operators on volumes, and their fast solvers. Not public API. */
package org.epiunwarp.engine.algebra;
