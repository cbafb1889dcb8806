/**
 * From bytes to scans and back. Not public API.
 *
 * <p>Start at {@link org.epiunwarp.format.ScanFiles}. A volume is a flat {@code float[]}, first
 * index fastest. A file that cannot be used raises an {@link org.epiunwarp.InputException}, and a
 * failed write an {@link java.io.UncheckedIOException}; both messages are written for the user.
 */
package org.epiunwarp.format;
