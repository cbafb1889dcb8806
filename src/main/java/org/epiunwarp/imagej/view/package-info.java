/** What a finished job shows: images, plots, tables and their windows. Not public API. */
package org.epiunwarp.imagej.view;
