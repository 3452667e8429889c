package io.ferrule.bacnet.server.cov;

import io.ferrule.bacnet.application.Apdu;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.server.device.ActiveDevices;
import io.ferrule.bacnet.server.device.ExpiryTime;
import io.ferrule.bacnet.server.layout.PointObject;
import io.ferrule.bacnet.server.layout.ServedDevice;
import io.ferrule.bacnet.server.layout.ServerLayout;
import io.ferrule.bacnet.server.network.NpduSender;
import io.ferrule.bacnet.server.network.PeerAddress;
import io.ferrule.bacnet.server.network.SendThrottle;
import io.ferrule.bacnet.server.network.ServerCounters;
import io.ferrule.bacnet.server.object.CovState;
import io.ferrule.bacnet.server.object.PointObjectWrite;
import io.ferrule.bacnet.server.object.ServerErrorCodes;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Sends COV notifications. The queues hold subscriptions and not values, so they cannot outgrow the
 * subscription table, and a slow client gets the newest value.
 */
public final class CovNotifier {
  private static final int CONFIRMED = 1;
  private static final int UNCONFIRMED = 2;
  private static final int REQUEST_HEADER = 4;
  private static final int RETRY_SECONDS = 30;

  private final PointObjectWrite.ObjectContext context;
  private final CovSubscriptionTable subscriptions;
  private final ConfirmedRequestSender confirmations;
  private final NpduSender network;
  private final ActiveDevices activeDevices;
  private final ServerCounters counters;
  private final Set<CovSubscription> due = new LinkedHashSet<>();

  /** Subscriptions that wait because their client has too many unanswered notifications. */
  private final Map<PeerAddress, Deque<CovSubscription>> waitingForClient = new HashMap<>();

  private final SendThrottle throttle;

  public CovNotifier(
      PointObjectWrite.ObjectContext context,
      CovSubscriptionTable subscriptions,
      ConfirmedRequestSender confirmations,
      NpduSender network,
      ActiveDevices activeDevices,
      ServerCounters counters) {
    this.context = context;
    this.subscriptions = subscriptions;
    this.confirmations = confirmations;
    this.network = network;
    this.activeDevices = activeDevices;
    this.counters = counters;
    throttle =
        new SendThrottle(context.loop(), network, due, () -> send(SendThrottle.takeFirst(due)));
  }

  public void changed(String point) {
    subscriptions.of(point).forEach(this::queueIfDue);
  }

  /**
   * Checks all subscriptions for changes that raise no event, such as a read-back that did not
   * follow a command.
   */
  public void review() {
    due.removeIf(each -> !subscriptions.isActive(each));
    waitingForClient
        .values()
        .forEach(queue -> queue.removeIf(each -> !subscriptions.isActive(each)));
    subscriptions.points().forEach(this::changed);
  }

  public void queueIfDue(CovSubscription subscription) {
    if (!due.contains(subscription) && stateToNotify(subscription).isPresent()) {
      due.add(subscription);
      throttle.wake();
    }
  }

  private Optional<CovState> stateToNotify(CovSubscription subscription) {
    ServerLayout layout = activeDevices.layout();
    ServedDevice device = layout.device(subscription.key.object().device()).orElse(null);
    PointObject pointObject = layout.pointObject(subscription.key.object()).orElse(null);
    boolean retryPending =
        subscription.retryAt != null && !subscription.retryAt.passed(context.loop().now());
    if (device == null
        || pointObject == null
        || subscription.busy
        || retryPending
        || !subscriptions.isActive(subscription)
        || !activeDevices.mayInitiate(device)) {
      return Optional.empty();
    }
    CovState state =
        context
            .objects()
            .covState(
                device, pointObject, context.points().read(List.of(pointObject.point())).get(0));
    return Optional.of(state)
        .filter(
            now ->
                subscription.needsNotification(now, context.increments().of(device, pointObject)));
  }

  private void send(CovSubscription subscription) {
    PeerAddress peer = subscription.key.peer();
    if (subscription.confirmed && !confirmations.hasRoom(peer)) {
      subscription.busy = true;
      waitingForClient.computeIfAbsent(peer, absent -> new ArrayDeque<>()).add(subscription);
      return;
    }
    stateToNotify(subscription).ifPresent(state -> sendNotification(subscription, state));
    resumeNext(peer);
  }

  private void sendNotification(CovSubscription subscription, CovState state) {
    ServedDevice device =
        activeDevices.layout().device(subscription.key.object().device()).orElseThrow();
    Octets body = subscription.notification(state, context.loop().now());
    subscription.lastNotified = state;
    if (body.length() + REQUEST_HEADER > subscription.maxApdu) {
      counters.count(ServerCounters.Statistic.NOTIFICATIONS_FAILED);
      return;
    }
    counters.count(ServerCounters.Statistic.NOTIFICATIONS);
    if (subscription.confirmed) {
      subscription.busy = true;
      confirmations.send(
          device,
          subscription.key.peer(),
          CONFIRMED,
          body,
          reply -> answered(subscription, device, reply));
    } else {
      network.send(device, subscription.key.peer(), 0, new Apdu.Unconfirmed(UNCONFIRMED, body));
    }
  }

  private void answered(
      CovSubscription subscription, ServedDevice device, Optional<Apdu.Reply> reply) {
    subscription.busy = false;
    subscription.retryAt = null;
    // A renewal since then shows that the client is back, whatever became of this notification.
    boolean renewed = subscription.lastNotified == null;
    if (reply.filter(Apdu.SimpleAck.class::isInstance).isEmpty()) {
      counters.count(ServerCounters.Statistic.NOTIFICATIONS_FAILED);
      subscription.lastNotified = null;
      subscription.retryAt =
          !renewed && activeDevices.mayInitiate(device)
              ? ExpiryTime.after(RETRY_SECONDS, context.loop().now())
              : null;
    }
    if (!renewed
        && reply.orElse(null) instanceof Apdu.Failure failure
        && failure.body().equals(ServerErrorCodes.UNKNOWN_SUBSCRIPTION.encode())) {
      subscriptions.remove(subscription.key);
    }
    resumeNext(subscription.key.peer());
    queueIfDue(subscription);
  }

  /**
   * Queues the client's next waiting subscription. If that has nothing to send, the one after it
   * follows.
   */
  private void resumeNext(PeerAddress peer) {
    Deque<CovSubscription> queue = waitingForClient.get(peer);
    if (queue != null && !queue.isEmpty() && confirmations.hasRoom(peer)) {
      CovSubscription next = queue.remove();
      next.busy = false;
      due.add(next);
      throttle.wake();
    }
    if (queue != null && queue.isEmpty()) {
      waitingForClient.remove(peer);
    }
  }
}
