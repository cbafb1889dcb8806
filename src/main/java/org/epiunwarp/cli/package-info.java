/** The command line: a thin front on {@code job}. Its flags are stable; not public API. */
package org.epiunwarp.cli;
