package io.ferrule.bacnet.server.service;

import io.ferrule.api.port.Loop;
import io.ferrule.bacnet.application.ErrorCode;
import io.ferrule.bacnet.encoding.Decoder;
import io.ferrule.bacnet.encoding.Encoder;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.encoding.ObjectId;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.server.layout.Layout;
import io.ferrule.bacnet.server.layout.Node;
import io.ferrule.bacnet.server.layout.ObjectKey;
import io.ferrule.bacnet.server.layout.Offer;
import io.ferrule.bacnet.server.layout.PointType;
import io.ferrule.bacnet.server.object.Errors;
import io.ferrule.bacnet.server.object.Increments;
import io.ferrule.bacnet.server.store.Fields;
import io.ferrule.bacnet.server.store.StoredFile;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** The table of COV subscriptions, and the SubscribeCOV service that fills it. */
final class Subscriptions {
  static final int SERVICE = 5;

  private final Loop loop;
  private final int most;
  private final Map<Subscription.Key, Subscription> byKey = new LinkedHashMap<>();
  private final Map<String, Set<Subscription>> byPoint = new HashMap<>();
  private volatile int size;

  Subscriptions(Loop loop, int most) {
    this.loop = loop;
    this.most = most;
  }

  /** Answers the request, and gives the subscription if one was made or renewed. */
  Optional<Subscription> execute(Call call) throws Malformed {
    Decoder in = new Decoder(call.body());
    long process = in.unsigned(0);
    ObjectId id = in.objectId(1);
    boolean cancels = !in.hasMore();
    boolean confirmed = !cancels && in.unsigned(2) != 0;
    Deadline ends = Deadline.after(in.has(3) ? in.unsigned(3) : 0, loop.now());
    in.end();
    Node node = call.node();
    Offer offer = node.offers().get(id);
    Subscription.Key key =
        new Subscription.Key(
            new ObjectKey(node.instance(), id, offer == null ? "" : offer.point()),
            call.envelope().peer(),
            process);
    Subscription subscription = byKey.get(key);
    if (cancels) {
      remove(key);
      call.succeed();
    } else if (offer == null) {
      call.fail(
          node.nameOf(node.resolve(id)).isPresent()
              ? Errors.NOT_FOR_THIS_OBJECT
              : ErrorCode.UNKNOWN_OBJECT);
    } else if (subscription == null && !makeRoom()) {
      call.fail(Errors.NO_SPACE_TO_ADD);
    } else {
      subscription =
          subscription == null
              ? add(new Subscription(key, confirmed, call.maxApdu(), ends))
              : subscription;
      subscription.renew(confirmed, call.maxApdu(), ends);
      call.succeed();
      return Optional.of(subscription);
    }
    return Optional.empty();
  }

  /** Whether it has been neither cancelled nor left to lapse. */
  boolean holds(Subscription subscription) {
    return subscription.equals(byKey.get(subscription.key))
        && !subscription.ends.passed(loop.now());
  }

  Set<String> points() {
    return byPoint.keySet();
  }

  Set<Subscription> of(String point) {
    return byPoint.getOrDefault(point, Set.of());
  }

  /** Called on any thread. */
  int size() {
    return size;
  }

  Octets list(Node node, Increments increments) {
    Encoder out = new Encoder();
    for (Subscription each : byKey.values()) {
      Offer offer = node.offers().get(each.key.object().object());
      if (offer != null && each.key.object().device() == node.instance() && holds(each)) {
        each.list(
            out,
            loop.now(),
            offer.family() == PointType.Family.ANALOG ? increments.of(node, offer) : 0);
      }
    }
    return out.done();
  }

  void expire() {
    removeIf(each -> each.ends.passed(loop.now()));
  }

  void keepOnly(Layout layout) {
    removeIf(each -> layout.offer(each.key.object()).isEmpty());
  }

  void remove(Subscription.Key key) {
    Subscription gone = byKey.remove(key);
    if (gone != null) {
      byPoint.computeIfPresent(
          key.object().point(),
          (point, others) -> others.remove(gone) && others.isEmpty() ? null : others);
      size = byKey.size();
    }
  }

  void read(Fields row, Predicate<Peer> reachable) {
    Subscription subscription = Subscription.read(row);
    if (reachable.test(subscription.key.peer())) {
      add(subscription);
    }
  }

  void write(StoredFile.RowWriter out) {
    byKey.values().forEach(each -> each.write(out));
  }

  private Subscription add(Subscription subscription) {
    byKey.put(subscription.key, subscription);
    byPoint
        .computeIfAbsent(subscription.key.object().point(), absent -> new LinkedHashSet<>())
        .add(subscription);
    size = byKey.size();
    return subscription;
  }

  /** A full table gives up a subscription whose client has stopped answering. */
  private boolean makeRoom() {
    if (byKey.size() >= most) {
      byKey.values().stream()
          .filter(each -> each.restsUntil != null || each.ends.passed(loop.now()))
          .findFirst()
          .ifPresent(dead -> remove(dead.key));
    }
    return byKey.size() < most;
  }

  private void removeIf(Predicate<Subscription> lapsed) {
    byKey.values().stream().filter(lapsed).toList().forEach(each -> remove(each.key));
  }
}
