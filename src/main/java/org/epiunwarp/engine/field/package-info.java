/**
 * One field from any number of scans with opposed encodings. Start at {@link
 * org.epiunwarp.engine.field.Solution}. Not public API.
 */
package org.epiunwarp.engine.field;
