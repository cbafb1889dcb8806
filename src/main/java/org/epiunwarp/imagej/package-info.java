/**
 * The front for ImageJ and Fiji. Only the SciJava Commands and {@link org.epiunwarp.imagej.Figures}
 * are public API.
 *
 * <p>Each entry of the menu is a {@code MenuAction} that declares its {@code Question}s. A dialog,
 * a macro line or a Command gives the {@code Answers}, and from there all three run the same code.
 */
package org.epiunwarp.imagej;
