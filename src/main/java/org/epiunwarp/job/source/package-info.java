/**
 * Where a field comes from. Each kind is a {@link org.epiunwarp.job.source.FieldSource}, and all
 * give the one {@link org.epiunwarp.job.source.Field}. Not public API.
 */
package org.epiunwarp.job.source;
