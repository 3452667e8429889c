package io.ferrule.bacnet.server.service;

import io.ferrule.api.port.Loop;
import io.ferrule.bacnet.application.Apdu;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.server.layout.Node;
import io.ferrule.bacnet.server.object.Identity;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** The confirmed requests that we have sent, each repeated until it is answered. */
final class Confirmations {
  /** How many one client may have to answer at a time. */
  static final int WINDOW = 4;

  private record Key(Peer peer, int invokeId) {}

  private final class Sent {
    private final Node from;
    private final Key key;
    private final Apdu apdu;
    private final Consumer<Optional<Apdu.Reply>> done;
    private int tries;
    private Loop.Timer timer = Loop.Timer.NONE;

    Sent(Node from, Key key, Apdu apdu, Consumer<Optional<Apdu.Reply>> done) {
      this.from = from;
      this.key = key;
      this.apdu = apdu;
      this.done = done;
    }

    void attempt() {
      if (tries++ > identity.retries() || !voices.mayInitiate(from)) {
        end(Optional.empty());
      } else {
        network.send(from, key.peer, 0, apdu);
        timer = loop.schedule(identity.timeout(), this::attempt);
      }
    }

    void end(Optional<Apdu.Reply> reply) {
      timer.cancel();
      open.remove(key);
      counts.computeIfPresent(key.peer, (peer, count) -> count == 1 ? null : count - 1);
      done.accept(reply);
    }
  }

  private final Loop loop;
  private final Network network;
  private final Voices voices;
  private final Identity identity;
  private final Map<Key, Sent> open = new HashMap<>();
  private final Map<Peer, Integer> counts = new HashMap<>();
  private int lastId;

  Confirmations(Loop loop, Network network, Voices voices, Identity identity) {
    this.loop = loop;
    this.network = network;
    this.voices = voices;
    this.identity = identity;
  }

  boolean hasRoom(Peer peer) {
    return counts.getOrDefault(peer, 0) < WINDOW;
  }

  /** Only if there is room. The reply is empty if none came. */
  void send(Node from, Peer to, int service, Octets body, Consumer<Optional<Apdu.Reply>> done) {
    do {
      lastId = (lastId + 1) & 0xFF;
    } while (open.containsKey(new Key(to, lastId)));
    Sent sent =
        new Sent(
            from,
            new Key(to, lastId),
            new Apdu.Request(lastId, service, network.maxApdu(), body),
            done);
    open.put(sent.key, sent);
    counts.merge(to, 1, Integer::sum);
    sent.attempt();
  }

  void answered(Peer from, Apdu.Reply reply) {
    Sent sent = open.get(new Key(from, reply.invokeId()));
    if (sent != null) {
      sent.end(Optional.of(reply));
    }
  }
}
