package io.ferrule.bacnet.server;

import io.ferrule.api.config.Status;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.network.Npdu;
import io.ferrule.bacnet.server.link.DataLink;
import io.ferrule.bacnet.server.link.NetworkPortInfo;
import io.ferrule.bacnet.server.link.ReceivedNpdu;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A BACnet/IP link at 10.0.0.1 that only records. */
final class RecordingDataLink implements DataLink {
  /** One NPDU that the server sent. */
  record SentNpdu(String mac, Npdu npdu, boolean reply) {}

  final List<SentNpdu> sent = new ArrayList<>();
  boolean room = true;
  boolean paused;

  /** Above 0, the link is MS/TP node 5. */
  int maxMaster;

  LinkListener listener;

  @Override
  public void start(LinkListener started) {
    listener = started;
    started.up();
  }

  @Override
  public void send(Octets mac, Npdu npdu) {
    sent.add(new SentNpdu(mac.toString(), npdu, false));
  }

  @Override
  public void reply(ReceivedNpdu request, Npdu npdu) {
    sent.add(new SentNpdu(request.source().toString(), npdu, true));
  }

  @Override
  public boolean hasRoom() {
    return room;
  }

  @Override
  public NetworkPortInfo portInfo() {
    if (maxMaster > 0) {
      return new NetworkPortInfo.MstpPort(5, 38_400, maxMaster, 10);
    }
    return new NetworkPortInfo.IpPort(
        BacnetServerRig.octets("0A000001BAC0"),
        BacnetServerRig.octets("FFFFFF00"),
        Octets.EMPTY,
        0);
  }

  @Override
  public void setMaxMaster(int address) {
    maxMaster = address;
  }

  @Override
  public Status status() {
    return new Status(Status.State.OK, "", Map.of());
  }

  @Override
  public void pause() {
    paused = true;
  }

  @Override
  public void close() {}
}
