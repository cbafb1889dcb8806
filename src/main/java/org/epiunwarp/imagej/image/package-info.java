/** ImageJ's images as scans, and scans as ImageJ's images. Not public API. */
package org.epiunwarp.imagej.image;
