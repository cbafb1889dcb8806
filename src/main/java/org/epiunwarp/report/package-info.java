/** Charts and the page by which a correction is judged, made in memory. Not public API. */
package org.epiunwarp.report;
