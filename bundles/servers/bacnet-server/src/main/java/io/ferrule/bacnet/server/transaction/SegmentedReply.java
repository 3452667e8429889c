package io.ferrule.bacnet.server.transaction;

import io.ferrule.api.port.Loop;
import io.ferrule.bacnet.application.Apdu;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.server.network.NpduSender;
import io.ferrule.bacnet.server.object.DeviceIdentity;

/** Sends one long result: the first segment alone, then a window at a time. */
final class SegmentedReply {
  private static final int PROPOSED_WINDOW = 4;

  /**
   * The largest window used. It may exceed the proposed one, because a client that asks for more
   * waits for that many segments before it acknowledges.
   */
  private static final int WIDEST_SENT = 16;

  private static final int LARGEST_WINDOW = 127;
  private static final int WINDOW_OUT_OF_RANGE = 7;

  private final ServerTransaction transaction;
  private final Octets result;
  private final NpduSender network;
  private final Loop loop;
  private final DeviceIdentity identity;
  private final Runnable ended;
  private final int count;

  /** The first segment that is not acknowledged. Only its low eight bits go on the wire. */
  private int first;

  private int window = 1;
  private int retries;
  private Loop.Timer timer = Loop.Timer.NONE;

  SegmentedReply(
      ServerTransaction transaction,
      Octets result,
      NpduSender network,
      Loop loop,
      DeviceIdentity identity,
      Runnable ended) {
    this.transaction = transaction;
    this.result = result;
    this.network = network;
    this.loop = loop;
    this.identity = identity;
    this.ended = ended;
    count = (result.length() + transaction.segmentSize() - 1) / transaction.segmentSize();
  }

  void start() {
    network.reply(transaction.device(), transaction.origin(), segment(0));
    timer = loop.schedule(identity.timeout(), this::timedOut);
  }

  /** Takes a SegmentACK. Positive or negative, it names the last segment that came in order. */
  void acknowledged(Apdu.SegmentAck ack) {
    int ahead = (ack.sequence() - first) & 0xFF;
    if (ahead >= window) {
      return;
    }
    first += ahead + 1;
    if (first >= count) {
      ended.run();
    } else if (ack.window() < 1 || ack.window() > LARGEST_WINDOW) {
      send(new Apdu.Abort(ack.invokeId(), true, WINDOW_OUT_OF_RANGE));
      ended.run();
    } else {
      window = Math.min(ack.window(), WIDEST_SENT);
      retries = 0;
      fillWindow();
    }
  }

  void cancel() {
    timer.cancel();
  }

  private void timedOut() {
    if (retries++ < identity.retries()) {
      fillWindow();
    } else {
      ended.run();
    }
  }

  private void fillWindow() {
    for (int index = first; index < Math.min(count, first + window); index++) {
      send(segment(index));
    }
    timer.cancel();
    timer = loop.schedule(identity.timeout(), this::timedOut);
  }

  private Apdu segment(int index) {
    int from = index * transaction.segmentSize();
    return new Apdu.ComplexAck(
        transaction.request().invokeId(),
        transaction.request().service(),
        new Apdu.Segment(index & 0xFF, PROPOSED_WINDOW, index + 1 < count),
        result.slice(from, Math.min(result.length(), from + transaction.segmentSize())));
  }

  private void send(Apdu apdu) {
    network.send(
        transaction.device(), transaction.origin().peer(), transaction.origin().priority(), apdu);
  }
}
