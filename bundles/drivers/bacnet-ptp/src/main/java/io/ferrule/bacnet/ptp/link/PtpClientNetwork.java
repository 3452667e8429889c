package io.ferrule.bacnet.ptp.link;

import io.ferrule.api.port.Loop;
import io.ferrule.bacnet.application.Apdu;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.link.PtpLink;
import io.ferrule.bacnet.ptp.client.request.ClientNetwork;
import io.ferrule.bacnet.ptp.client.request.DeviceRoute;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;

/**
 * Offers a port's PTP link and half-router to the BACnet client. It looks both up for each call,
 * because the port replaces them when the link's settings change.
 */
final class PtpClientNetwork implements ClientNetwork {
  private final PtpPort port;

  PtpClientNetwork(PtpPort port) {
    this.port = port;
  }

  @Override
  public Loop loop() {
    return port.loop();
  }

  @Override
  public boolean ready() {
    return port.link().ready();
  }

  @Override
  public String trouble() {
    return port.trouble();
  }

  @Override
  public void pollClients() {
    if (port.started()) {
      port.changed();
    }
  }

  @Override
  public int maxApdu() {
    return PtpLink.MAX_APDU;
  }

  @Override
  public int localInstance() {
    return port.router().settings().identity().instance();
  }

  @Override
  public int nextInvokeId() {
    return port.nextInvokeId();
  }

  @Override
  public Map<Integer, DeviceRoute> routes() {
    return port.routes();
  }

  @Override
  public long send(DeviceRoute route, Apdu apdu) {
    Octets npdu = port.router().wrap(route, apdu);
    port.link().send(npdu);
    if (apdu instanceof Apdu.Request) {
      port.expectData();
    }
    return npdu.length() * port.link().characterTime();
  }

  @Override
  public long sendOnce(DeviceRoute route, Apdu apdu, BooleanSupplier stillWanted) {
    Octets npdu = port.router().wrap(route, apdu);
    port.link().sendOnce(npdu, stillWanted);
    port.expectData();
    return npdu.length() * port.link().characterTime();
  }

  @Override
  public void broadcast(Apdu apdu) {
    port.router().broadcast(apdu);
    port.expectData();
  }

  @Override
  public long transferTime(int replyOctets) {
    PtpLink link = port.link();
    return Math.max(0, link.sentBy() - loop().now()) + replyOctets * link.characterTime();
  }

  @Override
  public void announce() {
    port.router().announce();
  }

  @Override
  public void askForNetworks() {
    port.router().askForNetworks();
  }

  @Override
  public Set<Integer> remoteNetworks() {
    return port.router().remoteNetworks();
  }
}
