package org.epiunwarp.engine.grid;

/** Separable filters, and transfers between grids that cover the same box. */
public final class Resampling {
  /**
   * Where the spline's filter has fallen below 1e-5, and below 1e-3 for the volumes of a series.
   */
  private static final double SPLINE_RADIUS = 9;

  private static final double SHORT_SPLINE_RADIUS = 6;
  private static final double GAUSSIAN_RADIUS = 3;

  private Resampling() {}

  public static Volume toCells(Volume source, Grid target, Kernel kernel) {
    return transfer(source, target, false, kernel);
  }

  /** To the cells of a coarser or a finer grid. On its own grid it is the very same volume. */
  public static Volume to(Volume source, Grid target) {
    if (target.cells() == source.grid.cells()) {
      return source;
    }
    return toCells(
        source, target, target.cells() < source.grid.cells() ? Kernel.AVERAGE : Kernel.LINEAR);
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

  /** As {@link #splineCoefficients}, for a spline within each plane. */
  public static Volume splineCoefficientsInPlanes(Volume source) {
    Grid grid = source.grid;
    return new Volume(
        grid,
        withinPlanes(
            source.planes,
            splineInverse(grid.width.cells, SHORT_SPLINE_RADIUS),
            splineInverse(grid.depth.cells, SHORT_SPLINE_RADIUS)));
  }

  /** The coefficients of the cubic B-spline that passes through the values. */
  public static Volume splineCoefficients(Volume source) {
    Grid grid = source.grid;
    return apply(
        source,
        grid,
        splineInverse(source.planes.length, SPLINE_RADIUS),
        splineInverse(grid.width.cells, SPLINE_RADIUS),
        splineInverse(grid.depth.cells, SPLINE_RADIUS));
  }

  /**
   * The inverse of the filter (1, 4, 1)/6 decays by a factor of √3 − 2 a cell. A mirrored line
   * gives the repeated last coefficient that the sampler assumes.
   */
  private static AxisMap splineInverse(int count, double radius) {
    return AxisMap.mirroring(count, radius, d -> StrictMath.pow(Math.sqrt(3) - 2, d));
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
    double step = (double) from.cells / to.cells;
    return new AxisMap(
        from.cells + (fromFaces ? 1 : 0),
        to.cells + (toFaces ? 1 : 0),
        (toFaces ? 0 : step / 2) - (fromFaces ? 0 : 0.5),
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
            ? withinPlanes(acrossPlanes(source.planes, along), width, depth)
            : acrossPlanes(withinPlanes(source.planes, width, depth), along));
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

  private static float[][] withinPlanes(float[][] planes, AxisMap width, AxisMap depth) {
    float[][] mapped = new float[planes.length][];
    boolean depthFirst = depth.targets < depth.sources;
    int length = depthFirst ? width.sources : width.targets;
    new Pool<>(() -> new float[depth.sources + 1][length])
        .forEach(
            planes.length,
            (rows, p) -> {
              // The map along the rows is not vectorised, so it runs on the side with fewer of
              // them.
              for (int k = 0; k < depth.sources; k++) {
                if (depthFirst) {
                  System.arraycopy(planes[p], k * length, rows[k], 0, length);
                } else {
                  width.apply(planes[p], k * width.sources, rows[k], 0);
                }
              }
              float[] combined = rows[depth.sources];
              mapped[p] = new float[depth.targets * width.targets];
              for (int k = 0; k < depth.targets; k++) {
                depth.combine(rows, k, combined);
                if (depthFirst) {
                  width.apply(combined, 0, mapped[p], k * width.targets);
                } else {
                  System.arraycopy(combined, 0, mapped[p], k * length, length);
                }
              }
            });
    return mapped;
  }
}
