package io.ferrule.modbus;

import io.ferrule.api.port.Channel;
import io.ferrule.modbus.frame.AsciiFrameCodec;
import io.ferrule.modbus.frame.PduFormatter;
import io.ferrule.modbus.frame.RtuFrameCodec;
import io.ferrule.modbus.frame.TcpFrameCodec;

/** The three ways to wrap a PDU. Each works on any byte stream. */
public enum Framing {
  RTU,
  ASCII,
  TCP;

  /** From {@link #measure}: the bytes so far may be the start of a frame. */
  public static final int INCOMPLETE = 0;

  /** From {@link #measure}: no good frame starts here, whatever follows. */
  public static final int INVALID = -1;

  /** The default framing: RTU on a serial port, TCP on any other. */
  public static Framing usualOn(Channel.Medium medium) {
    return medium == Channel.Medium.SERIAL ? RTU : TCP;
  }

  public byte[] encode(Frame frame) {
    return switch (this) {
      case RTU -> RtuFrameCodec.encode(frame);
      case ASCII -> AsciiFrameCodec.encode(frame);
      case TCP -> TcpFrameCodec.encode(frame);
    };
  }

  /**
   * The length of the whole frame that starts at {@code from}; else {@link #INCOMPLETE} or {@link
   * #INVALID}. Only RTU, which marks no frame's end, needs the direction.
   */
  public int measure(Octets in, int from, Direction direction) {
    return switch (this) {
      case RTU -> RtuFrameCodec.measure(in, from, direction);
      case ASCII -> AsciiFrameCodec.measure(in, from);
      case TCP -> TcpFrameCodec.measure(in, from);
    };
  }

  /**
   * Whether exactly these bytes are one undamaged Modbus frame. The PDU's content is not checked.
   */
  public boolean intact(Octets in, int from, int length) {
    return switch (this) {
      case RTU -> RtuFrameCodec.intact(in, from, length);
      case ASCII -> length > 0 && AsciiFrameCodec.measure(in, from) == length;
      case TCP -> TcpFrameCodec.intact(in, from, length);
    };
  }

  /** Unwraps a frame that is {@link #intact}. */
  public Frame decode(byte[] whole) {
    return switch (this) {
      case RTU -> RtuFrameCodec.decode(whole);
      case ASCII -> AsciiFrameCodec.decode(whole);
      case TCP -> TcpFrameCodec.decode(whole);
    };
  }

  /** Decodes any bytes as text for the traffic view; "" if they are not a frame. */
  public String describe(byte[] bytes, Direction direction) {
    if (!intact(Octets.of(bytes), 0, bytes.length)) {
      return "";
    }
    Frame frame = decode(bytes);
    String to =
        this != TCP && frame.unit() == Frame.BROADCAST ? "broadcast" : "unit " + frame.unit();
    return (this == TCP ? "#" + frame.transaction() + " " : "")
        + to
        + ": "
        + PduFormatter.format(frame.pdu(), direction);
  }
}
