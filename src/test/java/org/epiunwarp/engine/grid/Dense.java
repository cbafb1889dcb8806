package org.epiunwarp.engine.grid;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.function.BiConsumer;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;

/** Volumes as vectors and operators as dense matrices: the slow, obvious forms. */
public final class Dense {
  private Dense() {}

  /** A grid whose three spacings differ. */
  public static Grid grid(int along, int width, int depth) {
    return new Grid(new Axis(along, 2), new Axis(width, 1.5), new Axis(depth, 3));
  }

  /** Fills a volume with uniform noise between two bounds. */
  public static Volume random(Volume volume, Random random, double low, double high) {
    for (float[] plane : volume.planes) {
      for (int c = 0; c < plane.length; c++) {
        plane[c] = (float) random.nextDouble(low, high);
      }
    }
    return volume;
  }

  /** The column varies fastest. */
  public static DMatrixRMaj vector(Volume volume) {
    int columns = volume.grid.columns();
    DMatrixRMaj vector = new DMatrixRMaj(volume.planes.length * columns, 1);
    Arrays.setAll(vector.data, i -> volume.planes[i / columns][i % columns]);
    return vector;
  }

  /** The matrix of a linear map on the faces, which writes its second argument. */
  public static DMatrixRMaj matrix(Grid grid, BiConsumer<Volume, Volume> map) {
    int size = (int) grid.faces();
    DMatrixRMaj matrix = new DMatrixRMaj(size, size);
    for (int j = 0; j < size; j++) {
      Volume unit = Volume.onFaces(grid);
      unit.planes[j / grid.columns()][j % grid.columns()] = 1;
      Volume image = unit.zerosLike();
      map.accept(unit, image);
      CommonOps_DDRM.insert(vector(image), matrix, 0, j);
    }
    return matrix;
  }

  /** δ₁, from the faces to the cells. */
  public static DMatrixRMaj slopes(Grid grid) {
    return kron(differences(grid.along.cells + 1), identity(grid.columns()));
  }

  /** L∥. */
  public static DMatrixRMaj along(Grid grid) {
    return gram(slopes(grid));
  }

  /** L⊥. */
  public static DMatrixRMaj across(Grid grid) {
    DMatrixRMaj inWidth = kron(identity(grid.depth.cells), gram(differences(grid.width.cells)));
    DMatrixRMaj inDepth = kron(gram(differences(grid.depth.cells)), identity(grid.width.cells));
    double byWidth = Math.pow(grid.along.spacing / grid.width.spacing, 2);
    double byDepth = Math.pow(grid.along.spacing / grid.depth.spacing, 2);
    return kron(identity(grid.along.cells + 1), sum(byWidth, inWidth, byDepth, inDepth));
  }

  public static DMatrixRMaj laplacian(Grid grid) {
    return sum(1, along(grid), 1, across(grid));
  }

  private static DMatrixRMaj differences(int points) {
    DMatrixRMaj matrix = new DMatrixRMaj(points - 1, points);
    for (int i = 0; i + 1 < points; i++) {
      matrix.set(i, i, -1);
      matrix.set(i, i + 1, 1);
    }
    return matrix;
  }

  private static DMatrixRMaj kron(DMatrixRMaj a, DMatrixRMaj b) {
    return CommonOps_DDRM.kron(a, b, null);
  }

  public static DMatrixRMaj identity(long size) {
    return CommonOps_DDRM.identity((int) size);
  }

  public static DMatrixRMaj transpose(DMatrixRMaj a) {
    return CommonOps_DDRM.transpose(a, null);
  }

  /** AᵀA. */
  public static DMatrixRMaj gram(DMatrixRMaj a) {
    return a.numRows == 0 ? new DMatrixRMaj(a.numCols, a.numCols) : product(transpose(a), a);
  }

  public static DMatrixRMaj sum(double a, DMatrixRMaj x, double b, DMatrixRMaj y) {
    return CommonOps_DDRM.add(a, x, b, y, null);
  }

  public static DMatrixRMaj product(DMatrixRMaj first, DMatrixRMaj... others) {
    return Arrays.stream(others).reduce(first, (a, b) -> CommonOps_DDRM.mult(a, b, null));
  }

  public static DMatrixRMaj inverse(DMatrixRMaj a) {
    DMatrixRMaj inverse = a.copy();
    assertTrue(CommonOps_DDRM.invert(inverse));
    return inverse;
  }

  /** Asserts that the difference's norm is at most a part of the expected norm. */
  public static void assertClose(DMatrixRMaj expected, DMatrixRMaj actual, double tolerance) {
    double error = NormOps_DDRM.normF(sum(1, expected, -1, actual)) / NormOps_DDRM.normF(expected);
    assertTrue(error <= tolerance, "relative error " + error);
  }
}
