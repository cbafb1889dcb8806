package org.epiunwarp.engine.grid;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Supplier;

/** Workspaces that parallel loops borrow, so that an iteration allocates no large array. */
public final class Pool<W> {
  private final Supplier<W> factory;
  private final Deque<W> idle = new ArrayDeque<>();

  public Pool(Supplier<W> factory) {
    this.factory = factory;
  }

  /** One step of a loop, which has a workspace to itself and gives a term of a sum. */
  public interface Term<W> {
    double of(W workspace, int index);
  }

  /** One step of a loop, which has a workspace to itself. */
  public interface Step<W> {
    void run(W workspace, int index);
  }

  public void forEach(int count, Step<W> step) {
    Parallel.forEach(
        count,
        index -> {
          W workspace = borrow();
          step.run(workspace, index);
          giveBack(workspace);
        });
  }

  /** Adds the terms in index order, whichever threads computed them. */
  public double sum(int count, Term<W> term) {
    double[] terms = new double[count];
    forEach(count, (workspace, index) -> terms[index] = term.of(workspace, index));
    return Parallel.total(terms);
  }

  private W borrow() {
    synchronized (idle) {
      if (!idle.isEmpty()) {
        return idle.pop();
      }
    }
    return factory.get();
  }

  private void giveBack(W workspace) {
    synchronized (idle) {
      idle.push(workspace);
    }
  }
}
