package io.ferrule.bacnet.server.service;

import io.ferrule.bacnet.application.Apdu;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.server.layout.Layout;
import io.ferrule.bacnet.server.layout.Node;
import io.ferrule.bacnet.server.layout.Offer;
import io.ferrule.bacnet.server.object.Errors;
import io.ferrule.bacnet.server.object.Shown;
import io.ferrule.bacnet.server.object.Writing;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Tells subscribers of changes. What waits is the subscription and not a value, so the queues
 * cannot outgrow the table, and a slow client gets the newest value.
 */
final class Notifier {
  private static final int CONFIRMED = 1;
  private static final int UNCONFIRMED = 2;
  private static final int REQUEST_HEADER = 4;
  private static final int REST_SECONDS = 30;

  private final Writing.Plant plant;
  private final Subscriptions subscriptions;
  private final Confirmations confirmations;
  private final Network network;
  private final Voices voices;
  private final Counters counters;
  private final Set<Subscription> due = new LinkedHashSet<>();

  /** Those whose client has enough to answer already. */
  private final Map<Peer, Deque<Subscription>> parked = new HashMap<>();

  private final Pump pump;

  Notifier(
      Writing.Plant plant,
      Subscriptions subscriptions,
      Confirmations confirmations,
      Network network,
      Voices voices,
      Counters counters) {
    this.plant = plant;
    this.subscriptions = subscriptions;
    this.confirmations = confirmations;
    this.network = network;
    this.voices = voices;
    this.counters = counters;
    pump = new Pump(plant.loop(), network, due, () -> send(Pump.takeFirst(due)));
  }

  void changed(String point) {
    subscriptions.of(point).forEach(this::consider);
  }

  /** Finds what no event tells of, such as a read-back that has not changed and should have. */
  void review() {
    due.removeIf(each -> !subscriptions.holds(each));
    parked.values().forEach(queue -> queue.removeIf(each -> !subscriptions.holds(each)));
    subscriptions.points().forEach(this::changed);
  }

  void consider(Subscription subscription) {
    if (!due.contains(subscription) && owed(subscription).isPresent()) {
      due.add(subscription);
      pump.wake();
    }
  }

  private Optional<Shown> owed(Subscription subscription) {
    Layout layout = voices.layout();
    Node node = layout.node(subscription.key.object().device()).orElse(null);
    Offer offer = layout.offer(subscription.key.object()).orElse(null);
    boolean rests =
        subscription.restsUntil != null && !subscription.restsUntil.passed(plant.loop().now());
    if (node == null
        || offer == null
        || subscription.busy
        || rests
        || !subscriptions.holds(subscription)
        || !voices.mayInitiate(node)) {
      return Optional.empty();
    }
    Shown shown =
        plant.objects().show(node, offer, plant.points().read(List.of(offer.point())).get(0));
    return Optional.of(shown)
        .filter(now -> subscription.isOwed(now, plant.increments().of(node, offer)));
  }

  private void send(Subscription subscription) {
    Peer peer = subscription.key.peer();
    if (subscription.confirmed && !confirmations.hasRoom(peer)) {
      subscription.busy = true;
      parked.computeIfAbsent(peer, absent -> new ArrayDeque<>()).add(subscription);
      return;
    }
    owed(subscription).ifPresent(shown -> tell(subscription, shown));
    unpark(peer);
  }

  private void tell(Subscription subscription, Shown shown) {
    Node node = voices.layout().node(subscription.key.object().device()).orElseThrow();
    Octets body = subscription.notification(shown, plant.loop().now());
    subscription.told = shown;
    if (body.length() + REQUEST_HEADER > subscription.maxApdu) {
      counters.count(Counters.Counter.NOTIFICATIONS_FAILED);
      return;
    }
    counters.count(Counters.Counter.NOTIFICATIONS);
    if (subscription.confirmed) {
      subscription.busy = true;
      confirmations.send(
          node,
          subscription.key.peer(),
          CONFIRMED,
          body,
          reply -> answered(subscription, node, reply));
    } else {
      network.send(node, subscription.key.peer(), 0, new Apdu.Unconfirmed(UNCONFIRMED, body));
    }
  }

  private void answered(Subscription subscription, Node node, Optional<Apdu.Reply> reply) {
    subscription.busy = false;
    subscription.restsUntil = null;
    // A renewal since then shows that the client is back, whatever became of this notification.
    boolean renewed = subscription.told == null;
    if (reply.filter(Apdu.SimpleAck.class::isInstance).isEmpty()) {
      counters.count(Counters.Counter.NOTIFICATIONS_FAILED);
      subscription.told = null;
      subscription.restsUntil =
          !renewed && voices.mayInitiate(node)
              ? Deadline.after(REST_SECONDS, plant.loop().now())
              : null;
    }
    if (!renewed
        && reply.orElse(null) instanceof Apdu.Failure failure
        && failure.body().equals(Errors.UNKNOWN_SUBSCRIPTION.encode())) {
      subscriptions.remove(subscription.key);
    }
    unpark(subscription.key.peer());
    consider(subscription);
  }

  /** Lets the next one try. If that no longer has anything to say, it lets the next. */
  private void unpark(Peer peer) {
    Deque<Subscription> queue = parked.get(peer);
    if (queue != null && !queue.isEmpty() && confirmations.hasRoom(peer)) {
      Subscription next = queue.remove();
      next.busy = false;
      due.add(next);
      pump.wake();
    }
    if (queue != null && queue.isEmpty()) {
      parked.remove(peer);
    }
  }
}
