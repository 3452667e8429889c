package io.ferrule.bacnet.ptp.client.request;

import io.ferrule.api.port.Loop;
import io.ferrule.bacnet.application.Apdu;
import io.ferrule.bacnet.application.PropertyRef;
import io.ferrule.bacnet.application.ReadProperty;
import io.ferrule.bacnet.application.ReadPropertyMultiple;
import io.ferrule.bacnet.application.WriteProperty;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.network.Address;
import io.ferrule.bacnet.network.Npdu;
import io.ferrule.bacnet.network.RouterMessage;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.BooleanSupplier;
import java.util.function.ToLongBiFunction;

/**
 * Sends one device's confirmed requests, and ends each by its reply or a timeout. At most two are
 * open.
 */
public final class ConfirmedRequester {
  /** After this many timeouts in a row, Who-Is is sent to check the device's address. */
  private static final int RELOCATE_AFTER = 2;

  /** Is told how a request ended. */
  public interface ReplyListener {
    void replied(Apdu.Reply reply);

    /** No reply came within the timeout, although the link is up. */
    void timedOut(String why);

    /** The link or the route failed. The device may or may not have received the request. */
    void linkFailed(String why);

    /**
     * The timeout has passed while the link is still repeating a frame. Return true to wait one
     * more timeout.
     */
    default boolean waitsForLink() {
      return false;
    }
  }

  private record OpenRequest(
      DeviceRoute route,
      Apdu.Request request,
      long wireTime,
      ReplyListener listener,
      Loop.Timer timer) {
    boolean isEndedBy(Npdu npdu, Apdu.Reply reply) {
      return route.mayHaveSent(npdu) && answers(request, reply);
    }
  }

  private final ClientNetwork network;
  private final DeviceLocator locator;
  private final RemoteDeviceSettings settings;
  private final List<OpenRequest> open = new ArrayList<>();
  private int timeoutsInARow;

  public ConfirmedRequester(
      ClientNetwork network, DeviceLocator locator, RemoteDeviceSettings settings) {
    this.network = network;
    this.locator = locator;
    this.settings = settings;
  }

  public boolean busy() {
    return !open.isEmpty();
  }

  /**
   * If just one request is open and this reply belongs to it: the nanoseconds that the request took
   * on the line.
   */
  public OptionalLong wireTimeOfOnlyRequest(Npdu npdu, Apdu.Reply reply) {
    return open.size() == 1 && open.get(0).isEndedBy(npdu, reply)
        ? OptionalLong.of(open.get(0).wireTime())
        : OptionalLong.empty();
  }

  /** The longest request or reply. */
  public int maxApdu() {
    return Math.min(
        settings.maxApdu(), locator.route().map(DeviceRoute::maxApdu).orElse(network.maxApdu()));
  }

  public void read(PropertyRef property, ReplyListener listener) {
    sendRequest(
        ReadProperty.SERVICE, ReadProperty.encodeRequest(property), listener, network::send);
  }

  public void read(List<PropertyRef> properties, ReplyListener listener) {
    sendRequest(
        ReadPropertyMultiple.SERVICE,
        ReadPropertyMultiple.encodeRequest(properties),
        listener,
        network::send);
  }

  /** Sends WriteProperty, at most once. Call it only while the link is ready. */
  public void write(WriteProperty write, BooleanSupplier stillWanted, ReplyListener listener) {
    sendRequest(
        WriteProperty.SERVICE,
        write.encode(),
        listener,
        (route, apdu) -> network.sendOnce(route, apdu, stillWanted));
  }

  public void received(Npdu npdu, Apdu.Reply reply) {
    OpenRequest pending =
        open.stream().filter(each -> each.isEndedBy(npdu, reply)).findFirst().orElse(null);
    if (pending == null) {
      return;
    }
    close(pending);
    timeoutsInARow = 0;
    if (reply instanceof Apdu.ComplexAck ack && ack.segment() != null) {
      Apdu.Abort abort =
          new Apdu.Abort(reply.invokeId(), false, Apdu.Abort.SEGMENTATION_NOT_SUPPORTED);
      network.send(pending.route(), abort);
      pending.listener().replied(abort);
    } else {
      pending.listener().replied(reply);
    }
  }

  public void received(RouterMessage message) {
    Address address = open.isEmpty() ? null : open.get(0).route().address();
    if (message.type() == RouterMessage.REJECT
        && address != null
        && message.networks().contains(address.network())) {
      failOpenRequests(
          "the other end answered " + message + "; check the keys address and instance");
      locator.locateAgain();
    }
  }

  public void failOpenRequests(String why) {
    for (OpenRequest pending : List.copyOf(open)) {
      close(pending);
      pending.listener().linkFailed(why);
    }
  }

  private void sendRequest(
      int service, Octets body, ReplyListener listener, ToLongBiFunction<DeviceRoute, Apdu> send) {
    DeviceRoute route = locator.route().orElse(null);
    if (route == null) {
      listener.linkFailed(locator.trouble());
      return;
    }

    Apdu.Request request =
        new Apdu.Request(network.nextInvokeId(), service, network.maxApdu(), body);
    long wireTime = send.applyAsLong(route, request);
    long onWire = network.transferTime(maxApdu());
    await(route, request, wireTime, listener, settings.timeout().plusNanos(onWire));
  }

  private void await(
      DeviceRoute route,
      Apdu.Request request,
      long wireTime,
      ReplyListener listener,
      Duration time) {
    Loop.Timer timer = network.loop().schedule(time, () -> timedOut(request, time));
    open.add(new OpenRequest(route, request, wireTime, listener, timer));
  }

  private void timedOut(Apdu.Request request, Duration time) {
    OpenRequest pending =
        open.stream().filter(each -> each.request().equals(request)).findFirst().orElseThrow();
    close(pending);
    if (network.ready()) {
      pending
          .listener()
          .timedOut(
              "the link is up, but "
                  + pending.route()
                  + " does not reply; check that it runs, and the keys address and timeout");
      if (++timeoutsInARow >= RELOCATE_AFTER) {
        locator.locateAgain();
      }
    } else if (pending.listener().waitsForLink()) {
      await(pending.route(), request, pending.wireTime(), pending.listener(), time);
    } else {
      pending.listener().linkFailed(network.trouble());
    }
    network.pollClients();
  }

  private void close(OpenRequest pending) {
    pending.timer().cancel();
    open.remove(pending);
  }

  private static boolean answers(Apdu.Request request, Apdu.Reply reply) {
    if (reply.invokeId() != request.invokeId()) {
      return false;
    } else if (reply instanceof Apdu.SimpleAck ack) {
      return ack.service() == request.service();
    } else if (reply instanceof Apdu.ComplexAck ack) {
      return ack.service() == request.service();
    } else if (reply instanceof Apdu.Failure failure) {
      return failure.service() == request.service();
    }
    return !(reply instanceof Apdu.Abort abort) || abort.fromServer();
  }
}
