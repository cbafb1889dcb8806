/** Sidecars, gradient tables and other text files. Not public API. */
package org.epiunwarp.format.text;
