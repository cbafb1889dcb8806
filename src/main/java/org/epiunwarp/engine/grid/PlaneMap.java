package org.epiunwarp.engine.grid;

/** A separable map of planes, a batch at a time. An instance is a workspace for one thread. */
final class PlaneMap {
  private final AxisMap width;
  private final AxisMap depth;
  private final int count;

  /** Turning the planes over is not vectorised, so it is done on the side with fewer rows. */
  private final boolean depthFirst;

  private final PlaneBatch source;
  private final PlaneBatch between;
  private final PlaneBatch turned;
  private final PlaneBatch turnedTarget;
  private final PlaneBatch target;

  private PlaneMap(AxisMap width, AxisMap depth, int count) {
    this.width = width;
    this.depth = depth;
    this.count = count;
    depthFirst = depth.targets < depth.sources;
    int height = Math.min(depth.sources, depth.targets);
    source = new PlaneBatch(count, depth.sources, width.sources);
    between = new PlaneBatch(count, height, depthFirst ? width.sources : width.targets);
    turned = new PlaneBatch(count, width.sources, height);
    turnedTarget = new PlaneBatch(count, width.targets, height);
    target = new PlaneBatch(count, depth.targets, width.targets);
  }

  static float[][] apply(float[][] planes, AxisMap width, AxisMap depth) {
    int count =
        Math.min(1 + planes.length / 16, PlaneBatch.planesFor(width.sources, depth.sources));
    float[][] mapped = new float[planes.length][];
    new Pool<>(() -> new PlaneMap(width, depth, count))
        .forEach(
            (planes.length + count - 1) / count,
            (map, batch) -> map.apply(planes, batch * count, mapped));
    return mapped;
  }

  private void apply(float[][] planes, int first, float[][] mapped) {
    source.load(planes, first);
    if (depthFirst) {
      depth.apply(source, between);
      alongWidth(between, target);
    } else {
      alongWidth(source, between);
      depth.apply(between, target);
    }
    for (int p = first; p < Math.min(planes.length, first + count); p++) {
      mapped[p] = new float[depth.targets * width.targets];
    }
    target.store(mapped, first);
  }

  private void alongWidth(PlaneBatch from, PlaneBatch to) {
    from.turnInto(turned);
    width.apply(turned, turnedTarget);
    turnedTarget.turnInto(to);
  }
}
