package org.epiunwarp.engine.grid;

/**
 * The vector loops behind {@link Rows}.
 *
 * <p>Left to itself, the JIT inlines such a loop into each of its many callers and vectorises it
 * there again, which takes longer than a whole correction. A call with many possible targets is not
 * inlined, so each loop is compiled once.
 */
enum RowLoop {
  FILL {
    @Override
    void over(float[] out, float a, float[] x, float b, float[] y) {
      for (int i = 0; i < out.length; i++) {
        out[i] = a;
      }
    }
  },
  MAGNITUDE {
    @Override
    void over(float[] out, float a, float[] x, float b, float[] y) {
      for (int i = 0; i < out.length; i++) {
        out[i] = Math.abs(x[i]);
      }
    }
  },
  SCALE {
    @Override
    void over(float[] out, float a, float[] x, float b, float[] y) {
      for (int i = 0; i < out.length; i++) {
        out[i] = a * x[i];
      }
    }
  },
  SUM {
    @Override
    void over(float[] out, float a, float[] x, float b, float[] y) {
      for (int i = 0; i < out.length; i++) {
        out[i] = a * x[i] + b * y[i];
      }
    }
  },
  ADD_CONSTANT {
    @Override
    void over(float[] out, float a, float[] x, float b, float[] y) {
      for (int i = 0; i < out.length; i++) {
        out[i] += a;
      }
    }
  },
  ADD_TWO {
    @Override
    void over(float[] out, float a, float[] x, float b, float[] y) {
      for (int i = 0; i < out.length; i++) {
        out[i] += a * x[i] + b * y[i];
      }
    }
  },
  MULTIPLY {
    @Override
    void over(float[] out, float a, float[] x, float b, float[] y) {
      for (int i = 0; i < out.length; i++) {
        out[i] = x[i] * y[i];
      }
    }
  },
  DIVIDE {
    @Override
    void over(float[] out, float a, float[] x, float b, float[] y) {
      for (int i = 0; i < out.length; i++) {
        out[i] = x[i] / y[i];
      }
    }
  },
  ADD_PRODUCT {
    @Override
    void over(float[] out, float a, float[] x, float b, float[] y) {
      for (int i = 0; i < out.length; i++) {
        out[i] += a * x[i] * y[i];
      }
    }
  },
  MIN {
    @Override
    void over(float[] out, float a, float[] x, float b, float[] y) {
      for (int i = 0; i < out.length; i++) {
        out[i] = Math.min(x[i], y[i]);
      }
    }
  },
  MAX {
    @Override
    void over(float[] out, float a, float[] x, float b, float[] y) {
      for (int i = 0; i < out.length; i++) {
        out[i] = Math.max(x[i], y[i]);
      }
    }
  },
  CLAMP {
    @Override
    void over(float[] out, float a, float[] x, float b, float[] y) {
      for (int i = 0; i < out.length; i++) {
        out[i] = Math.max(a, Math.min(b, out[i]));
      }
    }
  };

  /** The JIT does not see through an array to the constant that it holds. */
  private static final RowLoop[] ALL = values();

  private static final int CALLS_TO_COMPILE = 2500;

  @SuppressWarnings("EnumOrdinal")
  final void run(float[] out, float a, float[] x, float b, float[] y) {
    ALL[ordinal()].over(out, a, x, b, y);
  }

  /** Runs each loop until the JIT takes it up. */
  static void warmUp() {
    float[][] rows = Slab.rows(2);
    for (int call = 0; call < CALLS_TO_COMPILE; call++) {
      for (RowLoop loop : ALL) {
        loop.run(rows[0], 1, rows[1], 1, rows[1]);
      }
    }
  }

  abstract void over(float[] out, float a, float[] x, float b, float[] y);
}
