package io.ferrule.bacnet.server.cov;

import io.ferrule.api.port.Loop;
import io.ferrule.bacnet.application.ErrorCode;
import io.ferrule.bacnet.encoding.Decoder;
import io.ferrule.bacnet.encoding.Encoder;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.encoding.ObjectId;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.server.device.ExpiryTime;
import io.ferrule.bacnet.server.layout.PointObject;
import io.ferrule.bacnet.server.layout.PointObjectKey;
import io.ferrule.bacnet.server.layout.PointObjectType;
import io.ferrule.bacnet.server.layout.ServedDevice;
import io.ferrule.bacnet.server.layout.ServerLayout;
import io.ferrule.bacnet.server.network.PeerAddress;
import io.ferrule.bacnet.server.object.CovIncrements;
import io.ferrule.bacnet.server.object.ServerErrorCodes;
import io.ferrule.bacnet.server.store.ServerState;
import io.ferrule.bacnet.server.store.StoredCsvFile;
import io.ferrule.bacnet.server.store.StoredRow;
import io.ferrule.bacnet.server.transaction.ServerTransaction;
import io.ferrule.internal.state.StateFile;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** The table of COV subscriptions, and the SubscribeCOV service that fills it. */
public final class CovSubscriptionTable {
  public static final int SERVICE = 5;

  /** How long after a restart a subscription waits for its object, whose driver may start late. */
  private static final int OBJECT_WAIT_SECONDS = 300;

  private final Loop loop;
  private final ServerState stored;
  private final ExpiryTime objectsDue;
  private final int limit;
  private final Map<CovSubscription.SubscriptionKey, CovSubscription> byKey = new LinkedHashMap<>();
  private final Map<String, Set<CovSubscription>> byPoint = new HashMap<>();
  private volatile int size;

  public CovSubscriptionTable(Loop loop, int limit, ServerState stored) {
    this.loop = loop;
    this.limit = limit;
    this.stored = stored;
    objectsDue = ExpiryTime.after(OBJECT_WAIT_SECONDS, loop.now());
  }

  /** Takes up the stored subscriptions. */
  public void restore(Predicate<PeerAddress> reachable) {
    stored.read(
        CovSubscription.ROW_TYPE,
        row -> {
          CovSubscription subscription = CovSubscription.restore(row, stored.bootId(), loop.now());
          if (reachable.test(subscription.key.peer()) && byKey.size() < limit) {
            subscription.awaitsObject = true;
            add(subscription).store(stored, StateFile.Sync.NOT_NEEDED);
          } else {
            stored.remove(subscription.key.row(), StateFile.Sync.SOON);
          }
        });
  }

  /** Answers the request, and gives the subscription if one was made or renewed. */
  public Optional<CovSubscription> execute(ServerTransaction transaction) throws Malformed {
    Decoder in = new Decoder(transaction.body());
    long process = in.unsigned(0);
    ObjectId id = in.objectId(1);
    boolean cancels = !in.hasMore();
    boolean confirmed = !cancels && in.unsigned(2) != 0;
    long lifetime = in.has(3) ? in.unsigned(3) : 0;
    ExpiryTime ends = ExpiryTime.after(lifetime, loop.now());
    in.end();
    ServedDevice device = transaction.device();
    PointObject pointObject = device.pointObjects().get(id);
    CovSubscription.SubscriptionKey key =
        new CovSubscription.SubscriptionKey(
            new PointObjectKey(
                device.instance(), id, pointObject == null ? "" : pointObject.point()),
            transaction.origin().peer(),
            process);
    CovSubscription subscription = byKey.get(key);
    if (cancels) {
      remove(key);
      stored.commit();
      transaction.succeed();
    } else if (pointObject == null) {
      transaction.fail(
          device.nameOf(device.resolve(id)).isPresent()
              ? ServerErrorCodes.NOT_FOR_THIS_OBJECT
              : ErrorCode.UNKNOWN_OBJECT);
    } else if (subscription == null && !makeRoom()) {
      transaction.fail(ServerErrorCodes.NO_SPACE_TO_ADD);
    } else {
      boolean onlyRenewed =
          subscription != null
              && subscription.confirmed == confirmed
              && subscription.lifetime == lifetime;
      subscription =
          subscription == null
              ? add(new CovSubscription(key, confirmed, transaction.maxApdu(), ends))
              : subscription;
      subscription.renew(confirmed, transaction.maxApdu(), ends);
      subscription.lifetime = lifetime;
      subscription.store(stored, onlyRenewed ? StateFile.Sync.NOT_NEEDED : StateFile.Sync.SOON);
      stored.commit();
      transaction.succeed();
      return Optional.of(subscription);
    }
    return Optional.empty();
  }

  /** Whether it is neither cancelled nor expired. */
  boolean isActive(CovSubscription subscription) {
    return subscription.equals(byKey.get(subscription.key))
        && !subscription.ends.passed(loop.now());
  }

  public Set<String> points() {
    return byPoint.keySet();
  }

  Set<CovSubscription> of(String point) {
    return byPoint.getOrDefault(point, Set.of());
  }

  /** Called on any thread. */
  public int size() {
    return size;
  }

  public Octets list(ServedDevice device, CovIncrements increments) {
    Encoder out = new Encoder();
    for (CovSubscription each : byKey.values()) {
      PointObject pointObject = device.pointObjects().get(each.key.object().object());
      if (pointObject != null
          && !each.awaitsObject
          && each.key.object().device() == device.instance()
          && isActive(each)) {
        each.list(
            out,
            loop.now(),
            pointObject.family() == PointObjectType.ValueFamily.ANALOG
                ? increments.of(device, pointObject)
                : 0);
      }
    }
    return out.done();
  }

  public void expire() {
    removeIf(
        each ->
            each.ends.passed(loop.now()) || (each.awaitsObject && objectsDue.passed(loop.now())));
  }

  public void keepOnly(ServerLayout layout) {
    byKey
        .values()
        .forEach(each -> each.awaitsObject &= layout.pointObject(each.key.object()).isEmpty());
    removeIf(each -> !each.awaitsObject && layout.pointObject(each.key.object()).isEmpty());
  }

  void remove(CovSubscription.SubscriptionKey key) {
    CovSubscription gone = byKey.remove(key);
    if (gone != null) {
      stored.remove(key.row(), StateFile.Sync.SOON);
      byPoint.computeIfPresent(
          key.object().point(),
          (point, others) -> others.remove(gone) && others.isEmpty() ? null : others);
      size = byKey.size();
    }
  }

  /** Takes over a subscription from the server before, which may not have stored it. */
  public void read(StoredRow row, Predicate<PeerAddress> reachable) {
    CovSubscription subscription = CovSubscription.read(row);
    CovSubscription restored = byKey.get(subscription.key);
    if (restored != null) {
      restored.awaitsObject = false;
      restored.ends = subscription.ends;
    } else if (reachable.test(subscription.key.peer())) {
      subscription.lifetime = subscription.ends.secondsLeft(loop.now());
      add(subscription).store(stored, StateFile.Sync.SOON);
    }
  }

  public void write(StoredCsvFile.RowWriter out) {
    byKey.values().forEach(each -> each.write(out));
  }

  private CovSubscription add(CovSubscription subscription) {
    byKey.put(subscription.key, subscription);
    byPoint
        .computeIfAbsent(subscription.key.object().point(), absent -> new LinkedHashSet<>())
        .add(subscription);
    size = byKey.size();
    return subscription;
  }

  /** A full table gives up a subscription whose client has stopped answering. */
  private boolean makeRoom() {
    if (byKey.size() >= limit) {
      byKey.values().stream()
          .filter(each -> each.retryAt != null || each.ends.passed(loop.now()))
          .findFirst()
          .ifPresent(dead -> remove(dead.key));
    }
    return byKey.size() < limit;
  }

  private void removeIf(Predicate<CovSubscription> lapsed) {
    byKey.values().stream().filter(lapsed).toList().forEach(each -> remove(each.key));
  }
}
