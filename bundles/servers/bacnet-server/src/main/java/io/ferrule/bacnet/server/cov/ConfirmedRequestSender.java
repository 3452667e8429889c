package io.ferrule.bacnet.server.cov;

import io.ferrule.api.port.Loop;
import io.ferrule.bacnet.application.Apdu;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.server.device.ActiveDevices;
import io.ferrule.bacnet.server.layout.ServedDevice;
import io.ferrule.bacnet.server.network.NpduSender;
import io.ferrule.bacnet.server.network.PeerAddress;
import io.ferrule.bacnet.server.object.DeviceIdentity;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Sends the server's own confirmed requests, and repeats each until it is answered or its retries
 * are used up.
 */
public final class ConfirmedRequestSender {
  /** The most unanswered requests to one client. */
  static final int WINDOW = 4;

  private record RequestKey(PeerAddress peer, int invokeId) {}

  private final class OpenRequest {
    private final ServedDevice from;
    private final RequestKey key;
    private final Apdu apdu;
    private final Consumer<Optional<Apdu.Reply>> done;
    private int tries;
    private Loop.Timer timer = Loop.Timer.NONE;

    OpenRequest(ServedDevice from, RequestKey key, Apdu apdu, Consumer<Optional<Apdu.Reply>> done) {
      this.from = from;
      this.key = key;
      this.apdu = apdu;
      this.done = done;
    }

    void attempt() {
      if (tries++ > identity.retries() || !activeDevices.mayInitiate(from)) {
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
  private final NpduSender network;
  private final ActiveDevices activeDevices;
  private final DeviceIdentity identity;
  private final Map<RequestKey, OpenRequest> open = new HashMap<>();
  private final Map<PeerAddress, Integer> counts = new HashMap<>();
  private int lastId;

  public ConfirmedRequestSender(
      Loop loop, NpduSender network, ActiveDevices activeDevices, DeviceIdentity identity) {
    this.loop = loop;
    this.network = network;
    this.activeDevices = activeDevices;
    this.identity = identity;
  }

  boolean hasRoom(PeerAddress peer) {
    return counts.getOrDefault(peer, 0) < WINDOW;
  }

  /** Call it only if {@link #hasRoom}. The reply is empty if none came. */
  void send(
      ServedDevice from,
      PeerAddress to,
      int service,
      Octets body,
      Consumer<Optional<Apdu.Reply>> done) {
    do {
      lastId = (lastId + 1) & 0xFF;
    } while (open.containsKey(new RequestKey(to, lastId)));
    OpenRequest sent =
        new OpenRequest(
            from,
            new RequestKey(to, lastId),
            new Apdu.Request(lastId, service, network.maxApdu(), body),
            done);
    open.put(sent.key, sent);
    counts.merge(to, 1, Integer::sum);
    sent.attempt();
  }

  public void answered(PeerAddress from, Apdu.Reply reply) {
    OpenRequest sent = open.get(new RequestKey(from, reply.invokeId()));
    if (sent != null) {
      sent.end(Optional.of(reply));
    }
  }
}
