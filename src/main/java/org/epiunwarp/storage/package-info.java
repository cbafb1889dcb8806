/** Files by name, and outputs that appear whole or not at all. Not public API. */
package org.epiunwarp.storage;
