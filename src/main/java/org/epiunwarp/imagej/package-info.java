/**
 * The front for ImageJ and Fiji. Only the SciJava Commands are public API.
 *
 * <p>Each menu entry is an {@code Entry} that declares its {@code Field}s. A dialog, a macro line
 * or a Command fills them in as {@code Options}, and from there all three run the same code.
 */
package org.epiunwarp.imagej;
