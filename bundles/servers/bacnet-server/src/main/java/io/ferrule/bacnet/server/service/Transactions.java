package io.ferrule.bacnet.server.service;

import io.ferrule.api.port.Loop;
import io.ferrule.bacnet.application.Apdu;
import io.ferrule.bacnet.server.layout.Node;
import io.ferrule.bacnet.server.link.Arrival;
import io.ferrule.bacnet.server.object.Identity;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The confirmed requests that wait for the field, and the replies that go out in segments. */
final class Transactions {
  static final int MOST_PENDING = 256;
  static final int MOST_SEGMENTED = 32;

  /** One client gets half of each limit, so that a stalled one delays no other. */
  private static final int SHARE = 2;

  private static final int OUT_OF_RESOURCES = 9;

  private final Loop loop;
  private final Network network;
  private final Counters counters;
  private final Identity identity;
  private final Map<Call.Key, Call> pending = new HashMap<>();
  private final Map<Call.Key, SegmentedReply> segmented = new HashMap<>();

  Transactions(Loop loop, Network network, Counters counters, Identity identity) {
    this.loop = loop;
    this.network = network;
    this.counters = counters;
    this.identity = identity;
  }

  /** Empty if it has been dealt with: it repeats one that is being served, or was aborted. */
  Optional<Call> begin(Node node, Envelope envelope, Apdu.Request request) {
    Call call = new Call(node, envelope, request, network.maxApdu(), this::answer);
    Call earlier = pending.get(call.key());
    if (earlier != null && earlier.request().equals(request)) {
      return Optional.empty();
    }
    forget(call.key());
    boolean full = isFull(pending.keySet(), envelope.peer(), MOST_PENDING);
    pending.put(call.key(), call);
    if (request.segment() != null) {
      call.abort(Apdu.Abort.SEGMENTATION_NOT_SUPPORTED);
      return Optional.empty();
    } else if (full) {
      call.abort(OUT_OF_RESOURCES);
      return Optional.empty();
    }
    return Optional.of(call);
  }

  void acknowledged(Call.Key key, Apdu.SegmentAck ack) {
    SegmentedReply reply = segmented.get(key);
    if (reply != null) {
      reply.acknowledged(ack);
    }
  }

  /** The client has given up. A write that it asked for runs on. */
  void forget(Call.Key key) {
    pending.remove(key);
    SegmentedReply reply = segmented.remove(key);
    if (reply != null) {
      reply.cancel();
    }
  }

  boolean segmenting() {
    return !segmented.isEmpty();
  }

  /** The requests that wait for the field. */
  List<Arrival> waiting() {
    return pending.values().stream().map(call -> call.envelope().arrival()).toList();
  }

  boolean idle() {
    return pending.isEmpty();
  }

  private void answer(Call call, Apdu.Reply reply) {
    if (!pending.remove(call.key(), call)) {
      return;
    }
    if (!(reply instanceof Apdu.ComplexAck ack) || call.fitsWhole(ack.body())) {
      send(call, reply);
    } else if (isFull(segmented.keySet(), call.key().peer(), MOST_SEGMENTED)) {
      send(call, new Apdu.Abort(reply.invokeId(), true, OUT_OF_RESOURCES));
    } else {
      SegmentedReply pieces =
          new SegmentedReply(call, ack.body(), network, loop, identity, () -> forget(call.key()));
      segmented.put(call.key(), pieces);
      pieces.start();
    }
  }

  private void send(Call call, Apdu.Reply reply) {
    if (reply instanceof Apdu.Failure) {
      counters.count(Counters.Counter.ERRORS);
    } else if (reply instanceof Apdu.Reject) {
      counters.count(Counters.Counter.REJECTS);
    } else if (reply instanceof Apdu.Abort) {
      counters.count(Counters.Counter.ABORTS);
    }
    network.reply(call.node(), call.envelope(), reply);
  }

  private static boolean isFull(Set<Call.Key> keys, Peer peer, int most) {
    return keys.size() >= most
        || keys.stream().filter(key -> key.peer().equals(peer)).count() >= most / SHARE;
  }
}
