package org.epiunwarp.phantom;

import org.epiunwarp.engine.warp.RigidMotion;

/**
 * A phantom's moving series, and the truth to judge a realignment by. Its head, field, noise and
 * readout times are the phantom's, so {@link Phantom#scan} gives the pair that goes with it.
 *
 * <pre>{@code
 * PhantomSeries dwi = phantom.diffusion(20, 1000).withMotion(1).withLostSlices(3);
 * float[] raw = dwi.volumes()[5];
 * }</pre>
 *
 * <p>The {@code with} methods change this object, and must come before anything is read.
 */
public final class PhantomSeries {
  private final Phantom phantom;
  private final SeriesPlan plan;
  private final Scanner scanner;
  private boolean reversed;
  private SimulatedSeries scans;

  PhantomSeries(Phantom phantom, SeriesPlan plan) {
    this.phantom = phantom;
    this.plan = plan;
    scanner = phantom.scanner();
  }

  /** The spread of the head's place along and about each axis, in mm and degrees: 0.8 at first. */
  public PhantomSeries withMotion(double spread) {
    plan.motion = spread;
    return this;
  }

  /** How far eddy currents typically move the brain's edge at b = 1000: 1 mm at first. */
  public PhantomSeries withEddy(double mm) {
    plan.eddy = mm;
    return this;
  }

  /** So many slices of weighted volumes lose three quarters of their signal: none at first. */
  public PhantomSeries withLostSlices(int count) {
    plan.lostSlices = count;
    return this;
  }

  /** How the head moved between the pair's first scan and the first volume: not at all at first. */
  public PhantomSeries withStart(RigidMotion pose) {
    plan.start = pose;
    return this;
  }

  /** Encoded like the pair's second scan, with the same gradients and another course of motion. */
  public PhantomSeries reversed() {
    reversed = true;
    return this;
  }

  private SimulatedSeries scans() {
    if (scans == null) {
      double readout = reversed ? -phantom.secondReadout() : phantom.firstReadout();
      scans = new SimulatedSeries(scanner, plan, readout, phantom.snr(), phantom.seed());
    }
    return scans;
  }

  public float[][] volumes() {
    return scans().volumes;
  }

  public double[] bValues() {
    return plan.bValues;
  }

  /** The gradients as the scanner played them, along the image's axes. */
  public double[][] directions() {
    return plan.directions;
  }

  /** The gradient as the head felt it. */
  public double[] felt(int volume) {
    return scans().felt[volume];
  }

  /** Relative to the pair's first scan. */
  public RigidMotion pose(int volume) {
    return scans().poses[volume];
  }

  /** Along the third axis. */
  public int[] lostSlices(int volume) {
    return scans().lostSlices[volume].stream().toArray();
  }

  /** What a perfect correction gives: the head as in the pair's first scan, without noise. */
  public float[] ideal(int volume) {
    return scanner.image(Scanner.STILL, 0, scans().contrasts[volume], Scanner.NOTHING);
  }

  /** 1 in pure white matter, whose tensor has diffusivities of 1.7, 0.3 and 0.3 µm²/ms. */
  public float[] whiteMatter() {
    double white = Contrast.SPIN_ECHO.white(0, 0, 0);
    return scanner.atCentres(
        (x, y, z) ->
            scanner.head.isBrain(x, y, z)
                    && Math.abs(scanner.head.signal(x, y, z, Contrast.SPIN_ECHO) / white - 1) < 0.1
                ? 1
                : 0);
  }

  /** One component of the unit vector along white matter's fibres, at each voxel. */
  public float[] fibres(int axis) {
    Head head = scanner.head;
    return scanner.atCentres(
        (x, y, z) ->
            Head.fibre(x / head.radii[0], y / head.radii[1], (z - head.lift) / head.radii[2])[
                axis]);
  }
}
