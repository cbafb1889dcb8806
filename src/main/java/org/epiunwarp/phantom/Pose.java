package org.epiunwarp.phantom;

/** Where the head lies: turned around x, then y, then z, and then shifted. */
final class Pose {
  private final double[] degrees;
  private final double[] shift;

  Pose(double[] degrees, double[] shift) {
    this.degrees = degrees;
    this.shift = shift;
  }

  /** The point of the head that lies at a point of the scanner. */
  double[] toHead(double[] point) {
    double[] moved = {point[0] - shift[0], point[1] - shift[1], point[2] - shift[2]};
    for (int axis = 2; axis >= 0; axis--) {
      double cos = Math.cos(Math.toRadians(degrees[axis]));
      double sin = Math.sin(Math.toRadians(degrees[axis]));
      double a = moved[(axis + 1) % 3];
      double b = moved[(axis + 2) % 3];
      moved[(axis + 1) % 3] = cos * a + sin * b;
      moved[(axis + 2) % 3] = cos * b - sin * a;
    }
    return moved;
  }
}
