/**
 * What the program has to say to a user, as values. Not public API.
 *
 * <p>A {@link org.epiunwarp.remark.Remark} has a {@link org.epiunwarp.remark.Cause}, whose code
 * scripts may rely on. It names options and axes without spelling them: each front does that with
 * its own {@link org.epiunwarp.remark.Spelling}.
 */
package org.epiunwarp.remark;
