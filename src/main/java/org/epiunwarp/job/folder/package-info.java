/**
 * Whole folders of scans. Not public API.
 *
 * <p>{@link org.epiunwarp.job.folder.FolderJob} corrects an exported study by what its headers say,
 * and {@link org.epiunwarp.job.folder.BatchJob} corrects pairs that only their names tell.
 */
package org.epiunwarp.job.folder;
