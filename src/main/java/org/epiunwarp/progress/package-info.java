/** How long work is followed and cancelled. Not public API. */
package org.epiunwarp.progress;
