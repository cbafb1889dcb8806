/** NIfTI-1, NIfTI-2 and Analyze files. Not public API. */
package org.epiunwarp.format.nifti;
