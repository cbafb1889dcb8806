package org.epiunwarp.engine.grid;

import java.util.function.IntFunction;

/**
 * Separable filters, and transfers between grids that cover one box or a {@link Crop} of it. Beyond
 * a source's sides its last value repeats.
 */
public final class Resampling {
  /** Where the splines' filters have fallen below 1e-5 and 1e-3. */
  private static final double CUBIC_RADIUS = 9;

  private static final double QUADRATIC_RADIUS = 4;
  private static final double GAUSSIAN_RADIUS = 3;

  private Resampling() {}

  public static Volume toCells(Volume source, Grid target, Kernel kernel) {
    return transfer(source, target, false, kernel);
  }

  /** To the cells of a coarser or a finer grid. On its own grid it is the very same volume. */
  public static Volume to(Volume source, Grid target) {
    if (target.hasCellsOf(source.grid)) {
      return source;
    }
    return toCells(
        source, target, target.isCoarserThan(source.grid) ? Kernel.AVERAGE : Kernel.LINEAR);
  }

  public static Volume toFaces(Volume source, Grid target, Kernel kernel) {
    return transfer(source, target, true, kernel);
  }

  /** At most so many slices, evenly spread in depth. Unlike an average, they keep their noise. */
  public static Volume slices(Volume source, int most) {
    Grid grid = source.grid;
    int count = Math.min(most, grid.depth.cells);
    int width = grid.width.cells;
    float[][] planes = new float[source.planes.length][count * width];
    for (int k = 0; k < count; k++) {
      int slice = (int) ((k + 0.5) * grid.depth.cells / count);
      for (int p = 0; p < planes.length; p++) {
        System.arraycopy(source.planes[p], slice * width, planes[p], k * width, width);
      }
    }
    return new Volume(new Grid(grid.along, grid.width, grid.depth.withCells(count)), planes);
  }

  /** A Gaussian blur, with standard deviations in the grid's unit of length. */
  public static Volume blur(Volume source, double along, double across) {
    Grid grid = source.grid;
    return apply(
        source,
        grid,
        gaussian(source.planes.length, along / grid.along.spacing),
        gaussian(grid.width.cells, across / grid.width.spacing),
        gaussian(grid.depth.cells, across / grid.depth.spacing));
  }

  /**
   * A Gaussian blur on the way to a grid that is no finer, by so many of its cells on each axis.
   */
  public static Volume smoothed(Volume source, Grid target, double[] cells) {
    AxisMap[] maps = new AxisMap[3];
    for (int a = 0; a < 3; a++) {
      int sources = source.grid.axis(a).cells;
      double step = (double) sources / target.axis(a).cells;
      maps[a] = gaussian(sources, target.axis(a).cells, cells[a] * step);
    }
    return apply(source, target, maps[0], maps[1], maps[2]);
  }

  /** What a {@link CubicSampler} gives within each plane, at the cells' own centres. */
  public static Volume splineWithinPlanes(Volume coefficients) {
    IntFunction<AxisMap> filter = count -> new AxisMap(count, count, 0, 1, 2, d -> d == 0 ? 4 : 1);
    Grid grid = coefficients.grid;
    return new Volume(
        grid,
        PlaneMap.apply(
            coefficients.planes, filter.apply(grid.width.cells), filter.apply(grid.depth.cells)));
  }

  /** The coefficients with which a {@link CubicSampler} passes through the values. */
  public static Volume splineCoefficients(Volume source) {
    return coefficients(source, AxisMap.CUBIC_POLE, CUBIC_RADIUS);
  }

  /** The same for a {@link QuadraticSampler}. */
  public static Volume quadraticCoefficients(Volume source) {
    return coefficients(source, AxisMap.QUADRATIC_POLE, QUADRATIC_RADIUS);
  }

  private static Volume coefficients(Volume source, double pole, double radius) {
    IntFunction<AxisMap> filter = count -> AxisMap.inverse(count, 0, count, pole, radius);
    Grid grid = source.grid;
    return apply(
        source,
        grid,
        filter.apply(source.planes.length),
        filter.apply(grid.width.cells),
        filter.apply(grid.depth.cells));
  }

  private static AxisMap gaussian(int count, double sigma) {
    return gaussian(count, count, sigma);
  }

  private static AxisMap gaussian(int sources, int targets, double sigma) {
    double step = (double) sources / targets;
    double radius = Math.max(1, Math.min(sources, GAUSSIAN_RADIUS * sigma));
    return new AxisMap(
        sources,
        targets,
        (step - 1) / 2,
        step,
        radius,
        d -> d == 0 ? 1 : StrictMath.exp(-d * d / (2 * sigma * sigma)));
  }

  private static Volume transfer(Volume source, Grid target, boolean toFaces, Kernel kernel) {
    Grid grid = source.grid;
    return apply(
        source,
        target,
        map(grid.along, source.isOnFaces(), target.along, toFaces, kernel),
        map(grid.width, false, target.width, false, kernel),
        map(grid.depth, false, target.depth, false, kernel));
  }

  private static AxisMap map(
      Axis from, boolean fromFaces, Axis to, boolean toFaces, Kernel kernel) {
    double step = to.cell() / from.cell();
    return new AxisMap(
        from.cells + (fromFaces ? 1 : 0),
        to.cells + (toFaces ? 1 : 0),
        from.offsetOf(to) + (toFaces ? 0 : step / 2) - (fromFaces ? 0 : 0.5),
        step,
        kernel.radius(step),
        distance -> kernel.weight(distance, step));
  }

  /** The maps within a plane are the dearer ones, so they run on the side with fewer planes. */
  private static Volume apply(
      Volume source, Grid target, AxisMap along, AxisMap width, AxisMap depth) {
    return new Volume(
        target,
        along.targets < along.sources
            ? PlaneMap.apply(acrossPlanes(source.planes, along), width, depth)
            : acrossPlanes(PlaneMap.apply(source.planes, width, depth), along));
  }

  private static float[][] acrossPlanes(float[][] planes, AxisMap along) {
    float[][] mapped = new float[along.targets][];
    Parallel.forEach(
        along.targets,
        p -> {
          mapped[p] = new float[planes[0].length];
          along.combine(planes, p, mapped[p]);
        });
    return mapped;
  }
}
