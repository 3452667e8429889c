package io.ferrule.bacnet.server.cov;

import io.ferrule.bacnet.application.PropertyId;
import io.ferrule.bacnet.encoding.Datum;
import io.ferrule.bacnet.encoding.Encoder;
import io.ferrule.bacnet.encoding.ObjectId;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.network.Address;
import io.ferrule.bacnet.server.device.ExpiryTime;
import io.ferrule.bacnet.server.layout.PointObjectKey;
import io.ferrule.bacnet.server.network.PeerAddress;
import io.ferrule.bacnet.server.object.CovState;
import io.ferrule.bacnet.server.object.DeviceProperties;
import io.ferrule.bacnet.server.store.ServerState;
import io.ferrule.bacnet.server.store.StoredCsvFile;
import io.ferrule.bacnet.server.store.StoredRow;
import io.ferrule.internal.state.StateFile;
import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One client's subscription to one object's changes of value. */
public final class CovSubscription {
  /** A renewal has the same key. */
  record SubscriptionKey(PointObjectKey object, PeerAddress peer, long process) {
    Object[] row(Object... more) {
      Address address = peer.address();
      return object.row(
          ROW_TYPE,
          Stream.concat(
                  Stream.of(peer.mac(), address.network(), address.mac(), process),
                  Arrays.stream(more))
              .toArray());
    }
  }

  static final String ROW_TYPE = "subscription";

  final SubscriptionKey key;
  boolean confirmed;
  int maxApdu;
  ExpiryTime ends;

  /** In seconds, as the client last asked; 0 for ever. */
  long lifetime;

  /** It is from before a restart, and its object has not been served since. */
  boolean awaitsObject;

  /**
   * The state in the last notification; null if the next one must be sent even without a change.
   */
  @Nullable CovState lastNotified;

  /** A confirmed notification waits for its turn or its acknowledgement. */
  boolean busy;

  /** When to try again after a notification failed; otherwise null. */
  @Nullable ExpiryTime retryAt;

  CovSubscription(SubscriptionKey key, boolean confirmed, int maxApdu, ExpiryTime ends) {
    this.key = key;
    this.confirmed = confirmed;
    this.maxApdu = maxApdu;
    this.ends = ends;
  }

  static CovSubscription read(StoredRow row) {
    return new CovSubscription(
        new SubscriptionKey(PointObjectKey.read(row), PeerAddress.read(row), row.number()),
        row.flag(),
        row.integer(),
        ExpiryTime.read(row));
  }

  /**
   * Reads what {@link #store} wrote. After a reboot nothing tells how long the gateway was down,
   * since the wall clock may not be set yet. The lifetime then starts again, so that it never ends
   * before its client expects.
   */
  static CovSubscription restore(StoredRow row, String bootId, long now) {
    CovSubscription subscription = read(row);
    subscription.lifetime = row.number();
    ExpiryTime latest = ExpiryTime.after(subscription.lifetime, now);
    if (!row.text().equals(bootId) || subscription.ends.at() - latest.at() > 0) {
      subscription.ends = latest;
    }
    return subscription;
  }

  void store(ServerState stored, StateFile.Sync sync) {
    stored.put(
        key.row(),
        sync,
        confirmed,
        maxApdu,
        ends.never(),
        ends.never() ? 0 : ends.at(),
        lifetime,
        stored.bootId());
  }

  /** A renewal is always followed by a notification. */
  void renew(boolean wantsConfirmed, int longestApdu, ExpiryTime newEnd) {
    confirmed = wantsConfirmed;
    maxApdu = longestApdu;
    ends = newEnd;
    lastNotified = null;
    retryAt = null;
  }

  void write(StoredCsvFile.RowWriter out) {
    out.row(key.row(confirmed, maxApdu, ends.never(), ends.at()));
  }

  /** Any change of status counts; a change of an analog value only from the increment up. */
  boolean needsNotification(CovState now, float increment) {
    if (lastNotified == null || !lastNotified.statusFlags().equals(now.statusFlags())) {
      return true;
    } else if (lastNotified.value() instanceof Datum.Real was
        && now.value() instanceof Datum.Real is) {
      // 20.1 to 20.3 is a change of 0.2, although a little less as floats.
      float slack =
          Math.min(
              increment / 100, Math.ulp(Math.max(Math.abs(is.value()), Math.abs(was.value()))));
      return is.value() != was.value() && !(Math.abs(is.value() - was.value()) < increment - slack);
    }
    return !lastNotified.value().equals(now.value());
  }

  /** The parameters of a notification, confirmed or not. */
  Octets notification(CovState state, long now) {
    Encoder out =
        new Encoder()
            .unsigned(0, key.process)
            .objectId(1, new ObjectId(ObjectId.DEVICE, key.object.device()));
    out.objectId(2, key.object.object()).unsigned(3, ends.secondsLeft(now)).open(4);
    out.unsigned(0, PropertyId.PRESENT_VALUE).open(2).datum(state.value()).close(2);
    out.unsigned(0, PropertyId.STATUS_FLAGS).open(2).datum(state.statusFlags()).close(2);
    return out.close(4).done();
  }

  /**
   * Encodes it as an element of Active_COV_Subscriptions. The increment is optional, but some
   * clients cannot find the next element without it.
   */
  void list(Encoder out, long now, float increment) {
    Address address = key.peer.address();
    out.open(0)
        .open(0)
        .open(1)
        .datum(new Datum.Unsigned(address.network()))
        .datum(DeviceProperties.octets(address.mac()));
    out.close(1).close(0).unsigned(1, key.process).close(0);
    out.open(1).objectId(0, key.object.object()).unsigned(1, PropertyId.PRESENT_VALUE).close(1);
    out.unsigned(2, confirmed ? 1 : 0).unsigned(3, ends.secondsLeft(now)).real(4, increment);
  }
}
