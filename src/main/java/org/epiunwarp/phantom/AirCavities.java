package org.epiunwarp.phantom;

/**
 * The off-resonance field of a few spheres of air just outside the head, with the main field along
 * z. A sphere of radius a adds {@code f·Δχ/3 · (a/r)³ · (3cos²θ − 1)}, which is harmonic in all
 * tissue and steep near the sphere.
 */
final class AirCavities {
  private static final double HERTZ_PER_TESLA = 42.577e6;
  private static final double AIR_SUSCEPTIBILITY = 9.4e-6;

  /**
   * Each sphere's centre, in units of the brain's radii: the frontal and nasal sinuses, and the two
   * ears. They are a little uneven, as in a real head.
   */
  private static final double[][] CENTRES = {
    {0.15, 1.85, 0.1}, {-0.05, 0.6, -2.1}, {1.7, -0.2, -0.3}, {-1.65, -0.35, -0.35}
  };

  /** Each sphere's radius, as a share of its distance from the brain. */
  private static final double[] SIZES = {0.7, 0.62, 0.68, 0.66};

  /**
   * Within this share of the distance to the brain there is no tissue, and the field levels off.
   */
  private static final double CORE = 0.75;

  private final Sphere[] spheres = new Sphere[CENTRES.length];

  AirCavities(Head head, double tesla) {
    for (int s = 0; s < spheres.length; s++) {
      double[] centre = CENTRES[s];
      double gap = distanceToBrain(centre, head.radii);
      double radius = SIZES[s] * gap;
      spheres[s] =
          new Sphere(
              centre[0] * head.radii[0],
              centre[1] * head.radii[1],
              centre[2] * head.radii[2] + head.lift,
              CORE * gap,
              tesla * HERTZ_PER_TESLA * AIR_SUSCEPTIBILITY / 3 * radius * radius * radius);
    }
  }

  /** The distance in mm to the plane that touches the brain on the way to a point. */
  private static double distanceToBrain(double[] point, double[] radii) {
    double length = Head.length(point[0], point[1], point[2]);
    double normal = Head.length(point[0] / radii[0], point[1] / radii[1], point[2] / radii[2]);
    return (length - 1) * length / normal;
  }

  double hertz(double x, double y, double z) {
    double sum = 0;
    for (Sphere sphere : spheres) {
      double dx = x - sphere.x;
      double dy = y - sphere.y;
      double dz = z - sphere.z;
      double across = dx * dx + dy * dy;
      double squared = Math.max(across + dz * dz, sphere.core * sphere.core);
      sum += sphere.moment * (2 * dz * dz - across) / (squared * squared * Math.sqrt(squared));
    }
    return sum;
  }

  private static final class Sphere {
    final double x;
    final double y;
    final double z;
    final double core;
    final double moment;

    Sphere(double x, double y, double z, double core, double moment) {
      this.x = x;
      this.y = y;
      this.z = z;
      this.core = core;
      this.moment = moment;
    }
  }
}
