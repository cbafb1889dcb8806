/**
 * One volume seen at chosen points of the head, and its rigid fit to a template. Not public API.
 */
package org.epiunwarp.engine.series.register;
