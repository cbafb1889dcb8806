package org.epiunwarp.scan;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.function.IntUnaryOperator;
import org.junit.jupiter.api.Test;

class OverflowTest {
  private static float[] signed(IntUnaryOperator values) {
    float[] volume = new float[400];
    for (int i = 0; i < volume.length; i++) {
      volume[i] = (short) values.applyAsInt(i);
    }
    return volume;
  }

  @Test
  void aBrightHillThatWentNegativeIsMended() {
    IntUnaryOperator hill = i -> (int) (50_000 * Math.exp(-Math.pow((i - 200) / 20.0, 2)));
    float[] volume = signed(hill);
    assertTrue(Overflow.spoils(volume));
    Overflow.mend(volume);
    for (int i = 0; i < volume.length; i++) {
      assertEquals(hill.applyAsInt(i), volume[i]);
    }
  }

  @Test
  void valuesThatAreTrulySignedAreLeftAlone() {
    assertFalse(Overflow.spoils(signed(i -> (int) (30_000 * Math.sin(i / 10.0)))), "a map");
    assertFalse(Overflow.spoils(signed(i -> i < 100 ? -32_768 : 900)), "padding");
    assertFalse(Overflow.spoils(signed(i -> 2_000 * i)), "a phase that wraps");
    assertFalse(Overflow.spoils(signed(i -> 32_767 - i)), "nothing negative");
  }
}
