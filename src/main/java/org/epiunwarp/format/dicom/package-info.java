/**
 * DICOM and PAR/REC, through the program dcm2niix. Start at {@link
 * org.epiunwarp.format.dicom.Conversion}. Not public API.
 */
package org.epiunwarp.format.dicom;
