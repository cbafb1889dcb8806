/**
 * Corrects a pair and writes its results folder. Start at {@link
 * org.epiunwarp.job.correct.CorrectJob}. Not public API.
 */
package org.epiunwarp.job.correct;
