package org.epiunwarp.job.plan.run;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Locale;
import org.epiunwarp.storage.Failures;

/** SHA-256 sums, by which a rerun knows whether a result was made from the same things. */
public final class Fingerprint {
  private Fingerprint() {}

  public static String of(String... parts) {
    return hex(sha256().digest(String.join("\0", parts).getBytes(StandardCharsets.UTF_8)));
  }

  /** Short, for where many are stored. */
  public static String key(String... parts) {
    return of(parts).substring(0, 12);
  }

  public static String ofFile(Path file) {
    MessageDigest digest = sha256();
    byte[] buffer = new byte[1 << 16];
    try (InputStream in = Files.newInputStream(file)) {
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        digest.update(buffer, 0, count);
      }
    } catch (IOException e) {
      throw Failures.reading(file, e);
    }
    return hex(digest.digest());
  }

  private static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every Java has SHA-256", e);
    }
  }

  private static String hex(byte[] sum) {
    return String.format(Locale.ROOT, "%064x", new BigInteger(1, sum));
  }
}
