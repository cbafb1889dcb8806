/**
 * Whether a result can be trusted. Some field explains nearly any difference, so a good fit proves
 * nothing: each check tries another story of the two scans. Not public API.
 */
package org.epiunwarp.engine.verdict;
