/** The dialogs that put an action's questions to a person. Not public API. */
package org.epiunwarp.imagej.dialog;
