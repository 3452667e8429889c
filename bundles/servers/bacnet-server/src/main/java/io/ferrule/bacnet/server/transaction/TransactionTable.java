package io.ferrule.bacnet.server.transaction;

import io.ferrule.api.port.Loop;
import io.ferrule.bacnet.application.Apdu;
import io.ferrule.bacnet.server.layout.ServedDevice;
import io.ferrule.bacnet.server.link.ReceivedNpdu;
import io.ferrule.bacnet.server.network.ApduOrigin;
import io.ferrule.bacnet.server.network.NpduSender;
import io.ferrule.bacnet.server.network.PeerAddress;
import io.ferrule.bacnet.server.network.ServerCounters;
import io.ferrule.bacnet.server.object.DeviceIdentity;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The confirmed requests that wait for the field, and the replies that go out in segments. */
public final class TransactionTable {
  static final int MAX_PENDING = 256;
  static final int MAX_SEGMENTED = 32;

  /** One client gets half of each limit, so that a stalled one delays no other. */
  private static final int SHARE = 2;

  private static final int OUT_OF_RESOURCES = 9;

  private final Loop loop;
  private final NpduSender network;
  private final ServerCounters counters;
  private final DeviceIdentity identity;
  private final HandedOverRequests handedOver;
  private final Map<ServerTransaction.TransactionKey, ServerTransaction> pending = new HashMap<>();
  private final Map<ServerTransaction.TransactionKey, SegmentedReply> segmented = new HashMap<>();

  public TransactionTable(
      Loop loop,
      NpduSender network,
      ServerCounters counters,
      DeviceIdentity identity,
      HandedOverRequests handedOver) {
    this.handedOver = handedOver;
    this.loop = loop;
    this.network = network;
    this.counters = counters;
    this.identity = identity;
  }

  /**
   * Begins a transaction. Empty if the request repeats one that is being served, or has been
   * aborted.
   */
  public Optional<ServerTransaction> begin(
      ServedDevice device, ApduOrigin origin, Apdu.Request request) {
    ServerTransaction transaction =
        new ServerTransaction(device, origin, request, network.maxApdu(), this::answer);
    ServerTransaction earlier = pending.get(transaction.key());
    if (earlier != null && earlier.request().equals(request)) {
      return Optional.empty();
    }
    forget(transaction.key());
    boolean full = isFull(pending.keySet(), origin.peer(), MAX_PENDING);
    pending.put(transaction.key(), transaction);
    if (request.segment() != null) {
      transaction.abort(Apdu.Abort.SEGMENTATION_NOT_SUPPORTED);
      return Optional.empty();
    } else if (full) {
      transaction.abort(OUT_OF_RESOURCES);
      return Optional.empty();
    }
    return Optional.of(transaction);
  }

  public void acknowledged(ServerTransaction.TransactionKey key, Apdu.SegmentAck ack) {
    SegmentedReply reply = segmented.get(key);
    if (reply != null) {
      reply.acknowledged(ack);
    }
  }

  /** Drops a transaction. A write that it started is not cancelled. */
  public void forget(ServerTransaction.TransactionKey key) {
    pending.remove(key);
    SegmentedReply reply = segmented.remove(key);
    if (reply != null) {
      reply.cancel();
    }
  }

  public boolean segmenting() {
    return !segmented.isEmpty();
  }

  /** The requests that wait for the field. */
  public List<ReceivedNpdu> waiting() {
    return pending.values().stream().map(transaction -> transaction.origin().arrival()).toList();
  }

  public boolean idle() {
    return pending.isEmpty();
  }

  private void answer(ServerTransaction transaction, Apdu.Reply reply) {
    if (!pending.remove(transaction.key(), transaction)) {
      return;
    }
    handedOver.answered(transaction.origin().arrival(), loop.now());
    if (!(reply instanceof Apdu.ComplexAck ack) || transaction.fitsWhole(ack.body())) {
      send(transaction, reply);
    } else if (isFull(segmented.keySet(), transaction.key().peer(), MAX_SEGMENTED)) {
      send(transaction, new Apdu.Abort(reply.invokeId(), true, OUT_OF_RESOURCES));
    } else {
      SegmentedReply pieces =
          new SegmentedReply(
              transaction, ack.body(), network, loop, identity, () -> forget(transaction.key()));
      segmented.put(transaction.key(), pieces);
      pieces.start();
    }
  }

  private void send(ServerTransaction transaction, Apdu.Reply reply) {
    if (reply instanceof Apdu.Failure) {
      counters.count(ServerCounters.Statistic.ERRORS);
    } else if (reply instanceof Apdu.Reject) {
      counters.count(ServerCounters.Statistic.REJECTS);
    } else if (reply instanceof Apdu.Abort) {
      counters.count(ServerCounters.Statistic.ABORTS);
    }
    network.reply(transaction.device(), transaction.origin(), reply);
  }

  private static boolean isFull(
      Set<ServerTransaction.TransactionKey> keys, PeerAddress peer, int most) {
    return keys.size() >= most
        || keys.stream().filter(key -> key.peer().equals(peer)).count() >= most / SHARE;
  }
}
