package org.epiunwarp.engine.grid;

/** Weights by which values are carried from one grid to another. */
public enum Kernel {
  /** The mean over the target cell, for going to a coarser grid. */
  AVERAGE {
    @Override
    double radius(double targetCell) {
      return (targetCell + 1) / 2;
    }

    @Override
    double weight(double distance, double targetCell) {
      double overlap =
          Math.min(distance + 0.5, targetCell / 2) - Math.max(distance - 0.5, -targetCell / 2);
      return Math.max(0, overlap);
    }
  },

  /** Linear interpolation, which steepens no slope. */
  LINEAR {
    @Override
    double radius(double targetCell) {
      return 1;
    }

    @Override
    double weight(double distance, double targetCell) {
      return Math.max(0, 1 - distance);
    }
  },

  /** Catmull-Rom interpolation, which adds no kinks. */
  CUBIC {
    @Override
    double radius(double targetCell) {
      return 2;
    }

    @Override
    double weight(double distance, double targetCell) {
      return distance < 1
          ? (1.5 * distance - 2.5) * distance * distance + 1
          : Math.min(0, 0.5 * (1 - distance) * (2 - distance) * (2 - distance));
    }
  };

  /** Both arguments here and below are measured in source cells. */
  abstract double radius(double targetCell);

  abstract double weight(double distance, double targetCell);
}
