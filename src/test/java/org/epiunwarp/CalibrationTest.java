package org.epiunwarp;

import static org.epiunwarp.Trial.values;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.view.IntervalView;
import org.epiunwarp.phantom.Phantom;
import org.junit.jupiter.api.Test;

class CalibrationTest {
  private final Trial trial = new Trial(Phantom.of(40, 48, 16).withVoxelSize(4, 4, 8));

  /** Has the methods of ImageJ2's ImgPlus that give a calibration. */
  public static final class Calibrated extends IntervalView<FloatType> {
    Calibrated(RandomAccessibleInterval<FloatType> image) {
      super(image, image);
    }

    public double averageScale(int dimension) {
      return dimension == 2 ? 8000 : 4000;
    }

    public Micrometres axis(int dimension) {
      return new Micrometres();
    }
  }

  /** Stands for a CalibratedAxis. */
  public static final class Micrometres {
    public String unit() {
      return "micron";
    }
  }

  @Test
  void anImageThatKnowsItsVoxelSizeGivesIt() {
    Correction found =
        EpiUnwarp.of(
                new Calibrated(trial.image(trial.scans.first)), trial.image(trial.scans.second))
            .axis(1)
            .run();
    assertArrayEquals(values(trial.run("").displacement()), values(found.displacement()));
    assertEquals(List.of(), found.notes());
  }

  @Test
  void anAssumedVoxelSizeIsSaid() {
    Correction found =
        EpiUnwarp.of(trial.image(trial.scans.first), trial.image(trial.scans.second)).axis(1).run();
    assertTrue(found.notes().toString().contains("cubes of 1 mm"), found.notes().toString());
  }
}
