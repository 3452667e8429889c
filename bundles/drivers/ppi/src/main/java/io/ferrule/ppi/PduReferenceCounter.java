package io.ferrule.ppi;

import java.util.concurrent.ThreadLocalRandom;

/** Numbers requests. It starts anywhere, so that two runs of the driver do not count alike. */
final class PduReferenceCounter {
  private static final int COUNT = 0x10000;

  private int last = ThreadLocalRandom.current().nextInt(COUNT);

  int next() {
    last = (last + 1) % COUNT;
    return last;
  }
}
