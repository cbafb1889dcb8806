/** Between the ImgLib2 images of the public API and the engine's flat arrays. Not public API. */
package org.epiunwarp.imglib;
