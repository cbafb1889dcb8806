package org.epiunwarp.format.dicom;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.epiunwarp.InputException;
import org.jspecify.annotations.Nullable;

/** Finds the program dcm2niix. */
public final class Dcm2niix {
  /** A system property that names the program or its folder. It comes before all else. */
  public static final String PROPERTY = "epiunwarp.dcm2niix";

  private static final String VARIABLE = "DCM2NIIX";

  private Dcm2niix() {}

  /** The program, or a refusal of cause {@link DicomCause#NO_CONVERTER}. */
  public static Path find() {
    return find(System.getProperty(PROPERTY), System::getenv, System.getProperty("os.name"));
  }

  public static boolean isInstalled() {
    try {
      find();
      return true;
    } catch (InputException absent) {
      return false;
    }
  }

  static Path find(
      @Nullable String chosen, Function<String, @Nullable String> environment, String osName) {
    // A choice stored long ago must not hide a program that can be found.
    Path program = chosen == null || chosen.isEmpty() ? null : at(chosen);
    if (program != null) {
      return program;
    }
    String named = environment.apply(VARIABLE);
    boolean isNamed = named != null && !named.isEmpty();
    for (String place : places(named, environment)) {
      program = at(place);
      if (program != null) {
        return program;
      }
    }
    throw new InputException(
        isNamed
            ? DicomCause.NO_CONVERTER.say(
                "%s is set to %s, but there is no program there that can be run. Set it to the program dcm2niix, or unset it.",
                VARIABLE, named)
            : DicomCause.NO_CONVERTER.say(
                "DICOM and PAR/REC files are read with the free program dcm2niix, which was not found. %s If you have it already, set the environment variable %s to where it is.",
                howToInstall(osName), VARIABLE));
  }

  /** The program that a user's choice means: itself, its folder, or MRIcroGL's. Null if none. */
  public static @Nullable Path at(String place) {
    for (String folder : new String[] {"", "Resources", "Contents/Resources"}) {
      for (String name : new String[] {"", "dcm2niix", "dcm2niix.exe"}) {
        File file = new File(new File(place, folder), name);
        if (file.isFile() && file.canExecute()) {
          return file.toPath().toAbsolutePath();
        }
      }
    }
    return null;
  }

  private static List<String> places(
      @Nullable String named, Function<String, @Nullable String> environment) {
    List<String> places = new ArrayList<>();
    String path = environment.apply("PATH");
    boolean isNamed = named != null && !named.isEmpty();
    if (isNamed) {
      places.add(named);
    }
    for (String folder : path == null ? new String[0] : path.split(File.pathSeparator, -1)) {
      if (!folder.isEmpty()) {
        places.add(isNamed ? folder + File.separator + named : folder);
      }
    }
    if (!isNamed) {
      places.addAll(usualPlaces(environment));
    }
    return places;
  }

  /** A program started from a desktop has none of the shell's PATH. */
  private static List<String> usualPlaces(Function<String, @Nullable String> environment) {
    List<String> places = new ArrayList<>();
    String[][] under = {
      {"FSLDIR", "/bin", "/share/fsl/bin"},
      {"CONDA_PREFIX", "/bin", "/Library/bin"},
      {"HOME", "/fsl/bin", "/MRIcroGL", "/Applications/MRIcroGL.app", "/.local/bin"},
      {"USERPROFILE", "/MRIcroGL", "/Desktop/MRIcroGL"},
      {"ProgramFiles", "/MRIcroGL"},
      {"SystemDrive", "/MRIcroGL"}
    };
    for (String[] row : under) {
      String root = environment.apply(row[0]);
      for (int i = 1; root != null && i < row.length; i++) {
        places.add(root + row[i]);
      }
    }
    for (String prefix : new String[] {"/usr/local", "/opt"}) {
      places.add(prefix + "/fsl/bin");
      places.add(prefix + "/MRIcroGL");
    }
    places.add("/Applications/MRIcroGL.app");
    places.add("/opt/homebrew/bin");
    places.add("/usr/local/bin");
    return places;
  }

  private static String howToInstall(String osName) {
    String os = osName.toLowerCase(Locale.ROOT);
    if (os.startsWith("windows")) {
      return "Download dcm2niix_win.zip from github.com/rordenlab/dcm2niix/releases and unpack it into a folder on the PATH, or install MRIcroGL.";
    }
    return os.startsWith("mac")
        ? "Install it with \"brew install dcm2niix\", or install MRIcroGL."
        : "Install it with \"sudo apt install dcm2niix\" or \"conda install -c conda-forge dcm2niix\".";
  }
}
