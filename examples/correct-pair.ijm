// Corrects up.nii.gz and down.nii.gz in a folder, and saves the results beside them.
// It runs from the menu (Plugins > Macros > Run...), or without a screen with the folder as argument.
folder = getArgument();
if (folder == "") folder = getDirectory("The folder with up.nii.gz and down.nii.gz");

setBatchMode(true);
run("Open NIfTI...", "open=[" + folder + "/up.nii.gz]");
run("Open NIfTI...", "open=[" + folder + "/down.nii.gz]");

// "output" adds the command line's folder: NIfTI images, convergence.png and .csv, and report.html.
run("Correct EPI Distortion...", "first=[up.nii.gz] second=[down.nii.gz] output=[" + folder + "/results]");

run("Save as NIfTI...", "image=[up field map] save=[" + folder + "/field.nii.gz]");
selectImage("up combined");
saveAs("Tiff", folder + "/combined.tif");
selectImage("up convergence");
saveAs("PNG", folder + "/convergence.png");

print("Correlation after correction: " + call("org.epiunwarp.imagej.Figures.get", "ncc_after"));
