/** The command line: a thin front on {@code workflow}. Its flags are stable; not public API. */
package org.epiunwarp.cli;
