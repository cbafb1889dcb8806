package org.epiunwarp.imagej;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.ImagePlus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.epiunwarp.format.Images;
import org.epiunwarp.format.text.Sidecars;
import org.epiunwarp.imagej.image.Metadata;
import org.epiunwarp.imagej.image.OpenImages;
import org.epiunwarp.imagej.menu.MenuPlugIn;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.scijava.Context;
import org.scijava.io.AbstractIOPlugin;
import org.scijava.io.IOPlugin;
import org.scijava.io.IOService;
import org.scijava.io.location.FileLocation;
import org.scijava.io.location.Location;
import org.scijava.plugin.PluginInfo;
import org.scijava.plugin.PluginService;

/** The IOPlugin, in a real SciJava context. */
class NiftiOpenerTest {
  private static Context context;
  private static IOService io;

  @BeforeAll
  static void start() {
    context = new Context(IOService.class);
    io = context.service(IOService.class);
  }

  @AfterAll
  static void stop() {
    context.dispose();
  }

  @Test
  void opensNiftiWithItsSidecarAndShowsNothing() throws IOException {
    assertTrue(
        io.getPlugins().stream()
            .anyMatch(
                info ->
                    info.is("eager") && info.getClassName().equals(NiftiOpener.class.getName())));
    for (Object opened :
        List.of(io.open(Fixtures.UP.toString()), io.open(new FileLocation(Fixtures.UP.toFile())))) {
      ImagePlus image = (ImagePlus) opened;
      assertArrayEquals(Images.open(Fixtures.UP).firstVolume(), Stacks.pixels(image));
      assertEquals(
          Sidecars.beside(Fixtures.UP).toJson(), Metadata.attachedTo(image).sidecar.toJson());
      assertFalse(OpenImages.all().contains(image));
    }
  }

  @Test
  void leavesOtherFilesAloneAndCanBeTurnedOff() {
    NiftiOpener opener = new NiftiOpener();
    for (String other : List.of("pom.xml", "absent.nii", "https://example.org/a.nii")) {
      assertFalse(opener.supportsOpen(other), other);
    }
    try {
      Fixtures.run(MenuPlugIn.action("options"), "open_nifti=off");
      assertFalse(opener.supportsOpen(Fixtures.UP.toString()));
    } finally {
      Fixtures.run(MenuPlugIn.action("options"), "open_nifti=on");
    }
    assertTrue(opener.supportsOpen(Fixtures.UP.toString()));
  }

  @Test
  void aDamagedFileGetsOurMessage(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("page.nii"), "<html>");
    assertTrue(
        assertThrows(IOException.class, () -> io.open(file.toString()))
            .getMessage()
            .contains("web page"));
  }

  /** Stands for Fiji's reader of Datasets. */
  public static final class Rival extends AbstractIOPlugin<String> {
    @Override
    public Class<String> getDataType() {
      return String.class;
    }

    @Override
    public boolean supportsOpen(Location source) {
      return true;
    }

    @Override
    public String open(Location source) {
      return "a Dataset";
    }
  }

  private static Object interceptOpenImage(IOService service) throws IOException {
    return service.open(Fixtures.UP.toString());
  }

  @Test
  void aScriptThatAsksTheServiceGetsWhatItDidWithoutUs() throws IOException {
    try (Context fiji = new Context(IOService.class)) {
      fiji.service(PluginService.class).addPlugin(new PluginInfo<>(Rival.class, IOPlugin.class));
      IOService service = fiji.service(IOService.class);
      assertEquals("a Dataset", service.open(Fixtures.UP.toString()));
      assertTrue(interceptOpenImage(service) instanceof ImagePlus);
    }
  }
}
