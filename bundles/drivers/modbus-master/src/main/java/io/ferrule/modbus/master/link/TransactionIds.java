package io.ferrule.modbus.master.link;

import io.ferrule.modbus.Frame;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** Numbers a port's Modbus TCP requests, and notices replies that misuse the numbers. */
public final class TransactionIds {
  /** A reply is taken for a late one if its id is that of one of so many latest requests. */
  private static final int RECENT = 64;

  // A random start, so that two runs of the driver do not use the same ids.
  private int last = ThreadLocalRandom.current().nextInt();
  private int issued;
  private @Nullable Frame lastReply;
  private boolean reused;

  int next() {
    issued = Math.min(issued + 1, RECENT);
    return ++last & 0xFFFF;
  }

  public boolean isRecent(int id) {
    return ((last - id) & 0xFFFF) < issued;
  }

  public void replied(Frame reply) {
    Frame before = lastReply;
    reused |=
        before != null
            && before.transaction() == reply.transaction()
            && reply.transaction() != 0
            && isRecent(reply.transaction())
            && !before.refuses()
            && !reply.refuses()
            && !Arrays.equals(before.pdu(), reply.pdu());
    lastReply = reply;
  }

  /** Whether two different replies have come with one id, so that one was another request's. */
  public boolean wasReused() {
    return reused;
  }
}
