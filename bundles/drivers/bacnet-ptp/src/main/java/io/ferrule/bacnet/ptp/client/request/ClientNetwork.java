package io.ferrule.bacnet.ptp.client.request;

import io.ferrule.api.port.Loop;
import io.ferrule.bacnet.application.Apdu;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;

/**
 * What a BACnet client needs from the network layer and data link below it. All devices on one link
 * share it. Except for {@link #loop}, use it on that loop only. Times are in nanoseconds.
 */
public interface ClientNetwork {
  /** The thread and clock of the link. */
  Loop loop();

  /** Whether a message would be sent at once, with no other before it. */
  boolean ready();

  /** Why nothing can be sent, as a message for the user. */
  String trouble();

  /** Asks the link to check each device's state again and to let the next one send. */
  void pollClients();

  /** The longest APDU that the link carries. */
  int maxApdu();

  /** The instance of the gateway's own Device object. */
  int localInstance();

  /** The invoke id for the next confirmed request. */
  int nextInvokeId();

  /** The routes that Who-Is has found, by configured instance. Clients add and remove entries. */
  Map<Integer, DeviceRoute> routes();

  /** Queues an APDU for one device, and returns how long its NPDU takes on the line. */
  long send(DeviceRoute route, Apdu apdu);

  /**
   * Like {@link #send}, for a request that must not arrive twice. Only while {@link #ready}.
   *
   * @param stillWanted checked before the link repeats a frame that the peer has refused
   */
  long sendOnce(DeviceRoute route, Apdu apdu, BooleanSupplier stillWanted);

  /** Sends an APDU to all networks. */
  void broadcast(Apdu apdu);

  /** How long it takes to send all that is in the port, and then to receive so many octets. */
  long transferTime(int replyOctets);

  /** Makes sure that routers know the way back to the gateway. */
  void announce();

  /** Sends Who-Is-Router-To-Network. The answers show in {@link #remoteNetworks}. */
  void askForNetworks();

  /** The networks that routers on the link say they reach. */
  Set<Integer> remoteNetworks();
}
