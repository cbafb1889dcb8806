package org.epiunwarp.engine.algebra;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.epiunwarp.engine.grid.Dense;
import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Histogram;
import org.epiunwarp.engine.grid.Layout;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Slab;
import org.epiunwarp.engine.grid.Volume;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The linear operators against dense matrices. The widest grid spans two slabs. */
class OperatorsTest {
  private final Random random = new Random(1);

  private static Stream<Grid> grids() {
    return Stream.of(
        Dense.grid(5, 4, 3),
        Dense.grid(4, 7, 1),
        Dense.grid(6, 1, 5),
        Dense.grid(4, 1, 1),
        Dense.grid(2, 22, 13));
  }

  @ParameterizedTest
  @MethodSource("grids")
  void laplacian(Grid grid) {
    Volume x = Dense.random(Volume.onFaces(grid), random, -1, 1);
    Volume result = x.zerosLike();
    for (int p = 0; p < x.planes.length; p++) {
      new Laplacian(grid).set(result.planes[p], x, p);
    }
    Dense.assertClose(
        Dense.product(Dense.laplacian(grid), Dense.vector(x)), Dense.vector(result), 1e-6);
  }

  @ParameterizedTest
  @MethodSource("grids")
  void spectralSolver(Grid grid) {
    for (float[] w : new float[][] {{3, 0, 50, 0}, {3, 20, 5, 0}, {3, 20, 5, 40}}) {
      Volume y = Dense.random(Volume.onFaces(grid), random, -1, 1);
      Volume x = y.copy();
      new SpectralSolver(grid).solve(x, w[0], w[1], w[2], w[3]);
      DMatrixRMaj matrix =
          Dense.sum(
              1,
              Dense.sum(w[0], Dense.identity(grid.faces()), w[1], Dense.along(grid)),
              1,
              Dense.sum(w[2], Dense.across(grid), w[3], Dense.gram(Dense.laplacian(grid))));
      Dense.assertClose(
          Dense.product(Dense.inverse(matrix), Dense.vector(y)), Dense.vector(x), 1e-4);
    }
  }

  @ParameterizedTest
  @CsvSource({"1,1", "2,2", "9,1", "9,2"})
  void bandSolver(int size, int bandwidth) {
    ColumnMatrices matrices = new ColumnMatrices(size, bandwidth);
    DMatrixRMaj dense = new DMatrixRMaj(size, size);
    DMatrixRMaj load = new DMatrixRMaj(size, 1);
    float[][] x = Slab.rows(size);
    for (int i = 0; i < size; i++) {
      for (int k = 0; k <= bandwidth && i + k < size; k++) {
        float entry = random.nextFloat(-1, 1) + (k == 0 ? 5 : 0);
        Arrays.fill(matrices.bands[k][i], entry);
        dense.set(i, i + k, entry);
        dense.set(i + k, i, entry);
      }
      Arrays.fill(x[i], random.nextFloat());
      load.set(i, x[i][0]);
    }
    matrices.factor();
    matrices.solve(x);
    DMatrixRMaj expected = Dense.product(Dense.inverse(dense), load);
    for (int i = 0; i < size; i++) {
      assertEquals(expected.get(i), x[i][Slab.WIDTH - 1], 1e-6);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 4, 7, 1030})
  void reductions(int length) {
    float[][] rows = Dense.random(Volume.onCells(Dense.grid(2, length, 1)), random, -1, 2).planes;
    assertEquals(
        IntStream.range(0, length).mapToDouble(i -> rows[0][i] * rows[1][i]).sum(),
        Rows.dot(rows[0], rows[1]),
        1e-9);
    assertEquals(
        IntStream.range(0, length).mapToDouble(i -> rows[0][i]).sum(), Rows.total(rows[0]), 1e-9);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2})
  void layoutPutsTheColumnsOnItsAxis(int axis) {
    float[] flat = new float[3 * 4 * 5];
    for (int i = 0; i < flat.length; i++) {
      flat[i] = i;
    }
    Layout layout = new Layout(new int[] {3, 4, 5}, new double[] {1, 2, 3}, axis);
    Volume volume = layout.toVolume(flat);
    assertEquals(axis + 1, layout.grid.along.spacing);
    assertEquals(new int[] {1, 3, 12}[axis], volume.planes[2][5] - volume.planes[1][5]);
    assertArrayEquals(flat, layout.toFlat(volume));
  }

  @Test
  void histogramAgreesWithSorting() {
    Volume volume = Dense.random(Volume.onCells(Dense.grid(20, 30, 10)), random, -300, 1000);
    double[] sorted = Arrays.stream(Dense.vector(volume).data).map(Math::abs).sorted().toArray();
    Histogram histogram = Histogram.of(volume);
    double[] bright = Arrays.stream(sorted).filter(v -> v >= 512).toArray();
    assertEquals(sorted[sorted.length / 2], histogram.quantile(0.5, 0), 3);
    assertEquals(bright[bright.length / 4], histogram.quantile(0.25, 512), 3);
    assertEquals(
        1, histogram.sum(700) / Arrays.stream(sorted).map(v -> Math.min(v, 700)).sum(), 1e-3);
  }
}
