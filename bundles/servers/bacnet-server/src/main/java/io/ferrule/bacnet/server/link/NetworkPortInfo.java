package io.ferrule.bacnet.server.link;

import io.ferrule.bacnet.encoding.Octets;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The properties of a data link that its Network Port object shows. */
public sealed interface NetworkPortInfo {
  /** The longest APDU that the link carries. */
  int maxApdu();

  Octets mac();

  /** A station's MAC address as this link's users write it. */
  String show(Octets station);

  /**
   * BACnet/IP.
   *
   * @param mac four octets of address and two of UDP port
   * @param bbmd where it registers as a foreign device, in the same form; else empty
   * @param lifetime the seconds that a registration lasts
   */
  record IpPort(Octets mac, Octets mask, Octets bbmd, int lifetime) implements NetworkPortInfo {
    @Override
    public int maxApdu() {
      return 1476;
    }

    @Override
    public String show(Octets station) {
      return IntStream.range(0, 4)
          .mapToObj(index -> Integer.toString(station.at(index)))
          .collect(Collectors.joining(".", "", ":" + ((station.at(4) << 8) | station.at(5))));
    }
  }

  /**
   * An MS/TP master node.
   *
   * @param baud 0 while it is not known
   */
  record MstpPort(int station, int baud, int maxMaster, int maxInfoFrames)
      implements NetworkPortInfo {
    @Override
    public int maxApdu() {
      return 480;
    }

    @Override
    public Octets mac() {
      return Octets.of((byte) station);
    }

    @Override
    public String show(Octets other) {
      return "MS/TP station " + other.at(0);
    }
  }
}
