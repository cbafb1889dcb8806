/** An action for each entry of the menu. Not public API. */
package org.epiunwarp.imagej.menu;
