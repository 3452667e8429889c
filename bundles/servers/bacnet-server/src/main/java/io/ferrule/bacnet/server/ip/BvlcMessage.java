package io.ferrule.bacnet.server.ip;

import io.ferrule.bacnet.encoding.Decoder;
import io.ferrule.bacnet.encoding.Encoder;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.encoding.Octets;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.Optional;

/** A message of the BACnet Virtual Link Control, which fills one datagram. */
record BvlcMessage(int function, Octets body) {
  static final int RESULT = 0x00;
  static final int FORWARDED = 0x04;
  static final int REGISTER = 0x05;
  static final int DISTRIBUTE = 0x09;
  static final int UNICAST = 0x0A;
  static final int BROADCAST = 0x0B;

  static final int SUCCESS = 0x00;
  static final int REGISTER_NAK = 0x30;
  static final int DISTRIBUTE_NAK = 0x60;

  private static final int TYPE = 0x81;
  private static final int HEADER = 4;
  private static final int MAC = 6;

  /** The functions of a BBMD, each with the NAK code that a device which is not a BBMD returns. */
  private static final Map<Integer, Integer> NAKS =
      Map.of(
          0x01,
          0x10,
          0x02,
          0x20,
          REGISTER,
          REGISTER_NAK,
          0x06,
          0x40,
          0x08,
          0x50,
          DISTRIBUTE,
          DISTRIBUTE_NAK);

  static BvlcMessage decode(Octets datagram) throws Malformed {
    Decoder in = new Decoder(datagram);
    if (in.octet() != TYPE) {
      throw new Malformed("not BACnet/IP");
    }
    int function = in.octet();
    if (in.word() != datagram.length()) {
      throw new Malformed("its length field is wrong");
    }
    BvlcMessage message = new BvlcMessage(function, in.rest());
    if (function == FORWARDED
        && (message.body.length() < MAC || !IpEndpoints.isStation(message.origin()))) {
      throw new Malformed("its original source address is not valid");
    }
    if (function > BROADCAST || (function == RESULT && message.body.length() != 2)) {
      throw new Malformed("unknown function or result");
    }
    return message;
  }

  static BvlcMessage ofWord(int function, int word) {
    return new BvlcMessage(function, new Encoder().word(word).done());
  }

  Octets encode() {
    return new Encoder()
        .octet(TYPE)
        .octet(function)
        .word(HEADER + body.length())
        .octets(body)
        .done();
  }

  /** The code of a {@link #RESULT}. */
  int code() {
    return (body.at(0) << 8) | body.at(1);
  }

  /** The original sender of a {@link #FORWARDED} message. */
  InetSocketAddress origin() {
    return IpEndpoints.of(body.slice(0, MAC));
  }

  Octets npdu() {
    return function == FORWARDED ? body.slice(MAC, body.length()) : body;
  }

  Optional<BvlcMessage> nak() {
    return Optional.ofNullable(NAKS.get(function)).map(code -> ofWord(RESULT, code));
  }
}
