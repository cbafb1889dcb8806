package org.epiunwarp.shipping;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.codehaus.mojo.animal_sniffer.SignatureChecker;
import org.codehaus.mojo.animal_sniffer.logging.PrintWriterLogger;
import org.junit.jupiter.api.Test;

class AllInOneJarIT {
  private static final File JAR = Run.JAR.toFile();
  private static final int JAVA_8_CLASS_FORMAT = 52;

  @Test
  void everyClassLoadsOnJava8() throws IOException {
    try (ZipFile jar = new ZipFile(JAR)) {
      for (String name : classes(jar)) {
        int format = ByteBuffer.wrap(read(jar, name)).getShort(6);
        assertTrue(format <= JAVA_8_CLASS_FORMAT, name + " has class format " + format);
      }
    }
  }

  @Test
  void noClassCallsWhatJava8Lacks() throws IOException {
    // The last is a MATLAB file library that EJML can do without.
    Set<String> notTheJdk = new HashSet<>(Set.of("org.epiunwarp.*", "ij.*", "us.hebi.matlab.*"));
    licensedPackages().forEach(name -> notTheJdk.add(name + ".*"));
    ByteArrayOutputStream faults = new ByteArrayOutputStream();
    try (InputStream java8 = new FileInputStream(System.getProperty("java8.signature"))) {
      SignatureChecker checker =
          new SignatureChecker(java8, notTheJdk, new PrintWriterLogger(new PrintStream(faults)));
      checker.setSourcePath(List.of());
      checker.process(JAR);
      assertFalse(checker.isSignatureBroken(), faults.toString());
    }
  }

  @Test
  void everyLibraryHasItsLicence() throws IOException {
    List<String> licensed = licensedPackages();
    try (ZipFile jar = new ZipFile(JAR)) {
      List<String> unlisted =
          classes(jar).stream()
              .map(name -> name.replace('/', '.'))
              .filter(name -> !name.startsWith("org.epiunwarp."))
              .filter(name -> licensed.stream().noneMatch(known -> name.startsWith(known + ".")))
              .toList();
      assertEquals(List.of(), unlisted);
      assertNotNull(jar.getEntry("META-INF/LICENSE"));
      assertNotNull(jar.getEntry("META-INF/licenses/Apache-2.0.txt"));
    }
  }

  /** The packages named in the table of licences. */
  private static List<String> licensedPackages() throws IOException {
    try (ZipFile jar = new ZipFile(JAR)) {
      return Pattern.compile("`([a-z0-9.]+)`(?=,| \\|)")
          .matcher(new String(read(jar, "META-INF/licenses/README.md"), UTF_8))
          .results()
          .map(match -> match.group(1))
          .toList();
    }
  }

  private static List<String> classes(ZipFile jar) {
    return jar.stream().map(ZipEntry::getName).filter(name -> name.endsWith(".class")).toList();
  }

  private static byte[] read(ZipFile jar, String name) throws IOException {
    return jar.getInputStream(jar.getEntry(name)).readAllBytes();
  }
}
