/**
 * The little of DICOM that we read ourselves, from pictures that ImageJ has opened. Not public API.
 */
package org.epiunwarp.format.dicom.mosaic;
