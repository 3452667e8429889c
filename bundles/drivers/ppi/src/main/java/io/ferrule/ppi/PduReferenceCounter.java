package io.ferrule.ppi;

import java.util.concurrent.ThreadLocalRandom;

/** Generates PDU references. It starts at random, so that a restarted driver uses other numbers. */
final class PduReferenceCounter {
  private static final int COUNT = 0x10000;

  private int last = ThreadLocalRandom.current().nextInt(COUNT);

  int next() {
    last = (last + 1) % COUNT;
    return last;
  }
}
