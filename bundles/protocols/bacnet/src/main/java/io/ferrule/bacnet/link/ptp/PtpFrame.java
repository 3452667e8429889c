package io.ferrule.bacnet.link.ptp;

import io.ferrule.bacnet.application.Narrator;
import io.ferrule.bacnet.encoding.Encoder;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.link.Crc;
import java.nio.charset.StandardCharsets;

/** A PTP frame. It prints decoded, and never shows a password. */
public record PtpFrame(int type, Octets data) {
  public static final int MAX_DATA = 501;

  static final int HEARTBEAT_XOFF = 0x00;
  static final int HEARTBEAT_XON = 0x01;
  static final int DATA = 0x02;
  static final int ACK = 0x04;
  static final int NAK = 0x08;
  static final int CONNECT_REQUEST = 0x0C;
  public static final int CONNECT_RESPONSE = 0x0D;
  static final int DISCONNECT_REQUEST = 0x0E;
  static final int DISCONNECT_RESPONSE = 0x0F;
  static final int TEST_REQUEST = 0x14;
  static final int TEST_RESPONSE = 0x15;

  static final int FINISHED = 0;
  static final int BAD_PASSWORD = 2;
  static final int OTHER_REASON = 3;

  static final int PREAMBLE_1 = 0x55;
  static final int PREAMBLE_2 = 0xFF;
  static final int ESCAPE = 0x10;
  static final int XON = 0x11;
  static final int XOFF = 0x13;

  /** The trigger sequence, which the calling end sends first. It is not a frame. */
  public static final Octets TRIGGER = Octets.of("BACnet\r".getBytes(StandardCharsets.US_ASCII));

  private static final int XON_FORM = 2;

  public PtpFrame {
    if (data.length() > MAX_DATA) {
      throw new IllegalArgumentException(data.length() + " octets do not fit a frame");
    }
  }

  public static PtpFrame of(int type) {
    return new PtpFrame(type, Octets.EMPTY);
  }

  /** An {@link #ACK} or {@link #NAK} of a sequence number. */
  static PtpFrame answer(int kind, int sequence, boolean xon) {
    return of(kind + sequence + (xon ? XON_FORM : 0));
  }

  static PtpFrame connectResponse(String password) {
    return new PtpFrame(CONNECT_RESPONSE, Octets.of(password.getBytes(StandardCharsets.UTF_8)));
  }

  static PtpFrame disconnect(int reason) {
    return new PtpFrame(DISCONNECT_REQUEST, Octets.of((byte) reason));
  }

  /** Whether this is a Heartbeat, Data, Ack or Nak, which only a connected peer sends. */
  boolean needsConnection() {
    return type < CONNECT_REQUEST;
  }

  boolean isData() {
    return (type & ~1) == DATA;
  }

  boolean isAck() {
    return (type & ~3) == ACK;
  }

  boolean isNak() {
    return (type & ~3) == NAK;
  }

  int sequence() {
    return type & 1;
  }

  /** For a Heartbeat, Ack or Nak: whether its sender is ready to receive Data. */
  boolean saysXon() {
    return type < DATA ? type == HEARTBEAT_XON : (type & XON_FORM) != 0;
  }

  /** The reason in a Disconnect Request. Some peers leave it out. */
  String reason() {
    return switch (data.length() == 0 ? OTHER_REASON : data.at(0)) {
      case FINISHED -> "no more data";
      case 1 -> "pre-empted";
      case BAD_PASSWORD -> "wrong password";
      default -> "no reason given";
    };
  }

  /** The bytes on the wire. Length and checksums are those of the octets before stuffing. */
  public Octets encode() {
    Octets header = new Encoder().octet(type).word(data.length()).done();
    Encoder plain = new Encoder().octets(header).octet(Crc.header(header));
    if (data.length() > 0) {
      int crc = Crc.data(data);
      plain.octets(data).octet(crc).octet(crc >> 8);
    }
    Octets octets = plain.done();
    Encoder wire = new Encoder().octet(PREAMBLE_1).octet(PREAMBLE_2);
    for (int i = 0; i < octets.length(); i++) {
      int octet = octets.at(i);
      if (octet == ESCAPE || octet == XON || octet == XOFF) {
        wire.octet(ESCAPE).octet(octet | 0x80);
      } else {
        wire.octet(octet);
      }
    }
    return wire.done();
  }

  @Override
  public String toString() {
    String flow = saysXon() ? " XON" : " XOFF";
    if (isData()) {
      return "Data " + sequence() + (data.length() == 0 ? "" : ": " + Narrator.describe(data));
    } else if (isAck() || isNak()) {
      return (isAck() ? "Ack " : "Nak ") + sequence() + flow;
    }
    return switch (type) {
      case HEARTBEAT_XOFF, HEARTBEAT_XON -> "Heartbeat" + flow;
      case CONNECT_REQUEST -> "Connect Request";
      case CONNECT_RESPONSE -> "Connect Response";
      case DISCONNECT_REQUEST -> "Disconnect Request: " + reason();
      case DISCONNECT_RESPONSE -> "Disconnect Response";
      case TEST_REQUEST -> "Test Request";
      case TEST_RESPONSE -> "Test Response";
      default -> "unknown frame type " + type;
    };
  }
}
