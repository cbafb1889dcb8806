/**
 * NIfTI-1, NIfTI-2 and Analyze files. Start at {@link org.epiunwarp.format.nifti.Nifti}. Not public
 * API.
 */
package org.epiunwarp.format.nifti;
