/**
 * Every setting, declared once for the API, the command line, macros and the dialog. Public API.
 */
package org.epiunwarp.settings;
