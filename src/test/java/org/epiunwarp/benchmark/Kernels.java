package org.epiunwarp.benchmark;

import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import net.imglib2.parallel.Parallelization;
import org.epiunwarp.engine.algebra.ColumnMatrices;
import org.epiunwarp.engine.algebra.CosineTransform;
import org.epiunwarp.engine.grid.Dense;
import org.epiunwarp.engine.grid.Grid;
import org.epiunwarp.engine.grid.Slab;
import org.epiunwarp.engine.grid.Volume;
import org.epiunwarp.engine.model.ColumnModel;
import org.epiunwarp.engine.model.Pair;
import org.epiunwarp.engine.model.Problems;
import org.epiunwarp.engine.warp.ColumnWarp;
import org.jtransforms.dct.FloatDCT_1D;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** JMH's benchmarks of the inner loops. Each takes one slab of columns, on one thread. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 4, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 3, time = 300, timeUnit = TimeUnit.MILLISECONDS)
@Fork(1)
public class Kernels {
  /** With the vectoriser off, a kernel's time shows how much it owes to it. */
  private static final String SCALAR = "-XX:-UseSuperWord";

  /** One slab of a random problem. */
  @State(Scope.Thread)
  public static class Columns {
    private static final int CELLS = 200;

    private final Random random = new Random(1);
    private final Grid grid = Dense.grid(CELLS, Slab.WIDTH, 1);
    private final Pair pair = Problems.pair(grid, random);
    private final Volume field = Dense.random(Volume.onFaces(grid), random, 0.1, 0.4);
    private final ColumnModel model = new ColumnModel(Problems.curved(pair, 1, random));
    private final ColumnMatrices matrices = new ColumnMatrices(CELLS + 1, 2);
    private final float[][] x = Slab.rows(CELLS + 1);
  }

  /** One slab of sequences to transform. */
  @State(Scope.Thread)
  public static class Sequences {
    @Param({"96", "97", "98", "128", "131", "132", "200"})
    public int length;

    private float[][] rows;
    private float[] sequence;
    private CosineTransform ours;
    private FloatDCT_1D library;

    @Setup
    public void prepare() {
      rows = Slab.rows(length);
      sequence = new float[length];
      ours = CosineTransform.of(length, Slab.WIDTH);
      library = new FloatDCT_1D(length);
    }
  }

  @Benchmark
  public double expand(Columns columns) {
    Slab.load(columns.field, 0, columns.model.field);
    columns.model.expand(0);
    return columns.model.value();
  }

  @Benchmark
  @Fork(jvmArgsAppend = SCALAR)
  public double expandScalar(Columns columns) {
    return expand(columns);
  }

  @Benchmark
  public float[][] pentadiagonal(Columns columns) {
    for (int band = 0; band < 3; band++) {
      for (float[] row : columns.matrices.bands[band]) {
        Arrays.fill(row, band == 0 ? 5 : -1);
      }
    }
    Slab.load(columns.field, 0, columns.x);
    columns.matrices.factor();
    columns.matrices.solve(columns.x);
    return columns.x;
  }

  @Benchmark
  @Fork(jvmArgsAppend = SCALAR)
  public float[][] pentadiagonalScalar(Columns columns) {
    return pentadiagonal(columns);
  }

  @Benchmark
  public Volume warp(Columns columns) {
    return Parallelization.runSingleThreaded(
        () -> ColumnWarp.unwarp(columns.pair.first, columns.field, 1));
  }

  @Benchmark
  public float[][] transform(Sequences sequences) {
    sequences.ours.forward(sequences.rows);
    return sequences.rows;
  }

  @Benchmark
  public float[] transformByJTransforms(Sequences sequences) {
    for (int lane = 0; lane < Slab.WIDTH; lane++) {
      sequences.library.forward(sequences.sequence, false);
    }
    return sequences.sequence;
  }
}
