package org.epiunwarp.engine.solve.gaussnewton;

import org.epiunwarp.engine.algebra.ColumnMatrices;
import org.epiunwarp.engine.algebra.Operator;
import org.epiunwarp.engine.grid.Pool;
import org.epiunwarp.engine.grid.Rows;
import org.epiunwarp.engine.grid.Slab;
import org.epiunwarp.engine.grid.Volume;

/**
 * Solves with each column's own block of the Hessian: tridiagonal in the paper's model, and
 * pentadiagonal with the curvature term. Factoring a slab in cache costs less than storing factors.
 */
final class BlockJacobi implements Operator {
  private final NewtonSystem system;
  private final Pool<Workspace> workspaces;

  BlockJacobi(NewtonSystem system) {
    this.system = system;
    int bandwidth = system.objective.curvature == null ? 1 : 2;
    workspaces = new Pool<>(() -> new Workspace(system.gradient.planes.length, bandwidth));
  }

  @Override
  public void apply(Volume x, Volume out) {
    Volume[] coupled = system.regulariser.bands();
    workspaces.forEach(
        Slab.count(x.grid),
        (w, slab) -> {
          float[][][] bands = w.blocks.bands;
          Slab.load(system.diagonal, slab, bands[0]);
          Slab.load(system.offDiagonal, slab, bands[1]);
          for (int k = 0; k < Math.min(2, coupled.length); k++) {
            Slab.load(coupled[k], slab, w.rows);
            for (int f = 0; f < w.rows.length; f++) {
              Rows.add(bands[k][f], 1, w.rows[f]);
            }
          }
          if (coupled.length > 2) {
            Slab.load(coupled[2], slab, bands[2]);
          }
          Slab.load(x, slab, w.rows);
          w.blocks.factor();
          w.blocks.solve(w.rows);
          Slab.store(w.rows, slab, out);
        });
  }

  private static final class Workspace {
    final ColumnMatrices blocks;
    final float[][] rows;

    Workspace(int faces, int bandwidth) {
      blocks = new ColumnMatrices(faces, bandwidth);
      rows = Slab.rows(faces);
    }
  }
}
