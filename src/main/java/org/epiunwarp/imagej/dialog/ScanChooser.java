package org.epiunwarp.imagej.dialog;

import ij.io.OpenDialog;
import java.awt.EventQueue;
import java.io.File;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import javax.swing.JFileChooser;
import javax.swing.filechooser.FileFilter;
import org.epiunwarp.format.ScanFiles;
import org.epiunwarp.storage.ImageNames;

/** Asks for scans to open: several files or folders at once. */
public final class ScanChooser {
  /** As in plugins.config. */
  public static final String OPEN_NIFTI = "Open NIfTI...";

  public static final String OPEN_DICOM = "Open DICOM...";

  public static final String OPEN_BRUKER = "Open Bruker...";

  private ScanChooser() {}

  /** Waits, which the event thread must not do. None means Cancel. */
  public static List<File> ask(String title) {
    return CompletableFuture.supplyAsync(() -> choose(title), EventQueue::invokeLater).join();
  }

  private static List<File> choose(String title) {
    JFileChooser chooser = new JFileChooser(OpenDialog.getLastDirectory());
    chooser.setDialogTitle(title);
    chooser.setMultiSelectionEnabled(true);
    chooser.setFileSelectionMode(JFileChooser.FILES_AND_DIRECTORIES);
    chooser.setFileFilter(
        new FileFilter() {
          @Override
          public boolean accept(File file) {
            return ImageNames.endsWith(file.toPath(), ".nii", ".nii.gz", ".hdr", ".hdr.gz")
                || ScanFiles.isFromScanner(file.toPath());
          }

          @Override
          public String getDescription() {
            return "NIfTI, DICOM, PAR/REC and 2dseq files, or a scan's folder";
          }
        });
    if (chooser.showOpenDialog(null) != JFileChooser.APPROVE_OPTION) {
      return Collections.emptyList();
    }
    OpenDialog.setLastDirectory(chooser.getCurrentDirectory() + File.separator);
    return Arrays.asList(chooser.getSelectedFiles());
  }
}
