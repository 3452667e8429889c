package io.ferrule.transport.serial;

import com.fazecast.jSerialComm.SerialPort;
import io.ferrule.api.port.Format;
import io.ferrule.transport.PortPlan;
import io.ferrule.transport.settings.Rs485Settings;
import io.ferrule.transport.settings.Rs485Settings.Mode;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/**
 * An open serial device. Its calls block. One thread may read while another writes, and closing the
 * device unblocks both.
 */
final class SerialLine {
  /**
   * Character times of silence after a change of settings, so that devices discard any glitch that
   * it caused.
   */
  static final int SETTLING_CHARACTERS = 4;

  private final SerialPort serial;
  private final String device;
  private final PortPlan plan;
  private final boolean rtsWorks;
  // These belong to whichever thread is writing.
  private PortPlan settings;
  private boolean accepted = true;
  private long lastBitLeaves = System.nanoTime();

  private SerialLine(SerialPort serial, String device, PortPlan plan) {
    this.serial = serial;
    this.device = device;
    this.plan = plan;
    settings = plan;
    rtsWorks = plan.rs485().mode() == Mode.RTS && transmitter(serial, plan, false);
  }

  /** Sets everything before opening, since some devices take their settings only once. */
  static SerialLine open(String device, PortPlan plan) throws IOException {
    SerialPort serial = SerialPort.getCommPort(device);
    setParameters(serial, device, plan);
    serial.setFlowControl(SerialPort.FLOW_CONTROL_DISABLED);
    int drain = plan.rs485().mode() == Mode.RTS ? SerialPort.TIMEOUT_WRITE_BLOCKING : 0;
    serial.setComPortTimeouts(SerialPort.TIMEOUT_READ_SEMI_BLOCKING | drain, 0, 0);
    prepareDirectionControl(serial, plan);
    // Discard bytes that arrived while the port was closed: they could be an old write request.
    serial.flushIOBuffers();
    if (!serial.openPort(0)) {
      throw new IOException(SerialOpenErrors.explain(serial.getLastErrorCode(), device, plan));
    }
    if (plan.rs485().mode() == Mode.RTS) {
      leaveDriverAlone(serial); // now that opening has switched the driver's own mode off
    }
    return new SerialLine(serial, device, plan);
  }

  private static boolean setParameters(SerialPort serial, String device, PortPlan settings) {
    Format format = settings.format();
    // A pty is always 8N. With another format it opens once, and the C library refuses every later
    // open.
    boolean pty = isPty(device);
    return serial.setComPortParameters(
        settings.baud(),
        pty ? 8 : format.dataBits(),
        format.stopBits() == 2 ? SerialPort.TWO_STOP_BITS : SerialPort.ONE_STOP_BIT,
        pty ? SerialPort.NO_PARITY : parity(format));
  }

  private static int parity(Format format) {
    return switch (format.parity()) {
      case 'E' -> SerialPort.EVEN_PARITY;
      case 'O' -> SerialPort.ODD_PARITY;
      case 'M' -> SerialPort.MARK_PARITY;
      case 'S' -> SerialPort.SPACE_PARITY;
      default -> SerialPort.NO_PARITY;
    };
  }

  private static void prepareDirectionControl(SerialPort serial, PortPlan plan) {
    Rs485Settings rs485 = plan.rs485();
    switch (rs485.mode()) {
      case OFF -> leaveDriverAlone(serial);
      case KERNEL ->
          serial.setRs485ModeParameters(
              true,
              rs485.polarity() == Rs485Settings.Polarity.HIGH,
              false,
              plan.echo(),
              micros(rs485.before()),
              micros(rs485.after()));
      case RTS -> transmitter(serial, plan, false);
    }
  }

  /**
   * Keeps the library from switching off the RS-485 mode that a board was set up with. Unless it
   * believes that mode to be on, it also sets BRKINT. A break, as from a sender that lets go of an
   * unbiased line, would then flush the unread end of its frame and whatever is being sent.
   */
  private static void leaveDriverAlone(SerialPort serial) {
    serial.disableRs485ModeControl();
    if (!SerialOpenErrors.WINDOWS) {
      serial.setRs485ModeParameters(true, true, 0, 0);
    }
  }

  /** Rounded up to the whole milliseconds that the kernel counts in. */
  private static int micros(Duration delay) {
    return (int) delay.plusNanos(999_999).toMillis() * 1000;
  }

  private static boolean transmitter(SerialPort serial, PortPlan plan, boolean on) {
    boolean high = plan.rs485().polarity() == Rs485Settings.Polarity.HIGH;
    return on == high ? serial.setRTS() : serial.clearRTS();
  }

  private static boolean isPty(String device) {
    return device.startsWith("/dev/pts/");
  }

  boolean isPty() {
    return isPty(device);
  }

  String device() {
    return device;
  }

  /** Whether a write normally returns at once, rather than when its bytes have left. */
  boolean writesQuickly() {
    return plan.rs485().mode() != Mode.RTS && !SerialOpenErrors.WINDOWS;
  }

  /**
   * Whether {@link #directionWarning} only means "not confirmed yet", so that traffic can clear it.
   */
  boolean directionNeedsConfirming() {
    return plan.rs485().mode() == Mode.KERNEL && !isPty();
  }

  /** Why direction control may not work, or "". The library reports success whatever happened. */
  String directionWarning() {
    if (directionNeedsConfirming()) {
      return "kernel RS-485 mode was requested for "
          + plan.device()
          + ", but cannot be confirmed until frames pass both ways; if none do, try rs485 = rts";
    }
    return plan.rs485().mode() == Mode.OFF || rtsWorks
        ? ""
        : plan.device() + " has no RTS line to switch, so rs485 does nothing; set rs485 = off";
  }

  /** Waits for bytes and returns their number; negative once the device is unplugged or closed. */
  int read(byte[] buffer) {
    return serial.readBytes(buffer, buffer.length);
  }

  /** Changes baud rate and format once all that was written has left; false if refused. */
  boolean set(PortPlan next) {
    if (accepted && next.equals(settings)) {
      return true;
    }
    if (!isPty()) {
      pauseUntil(lastBitLeaves + SETTLING_CHARACTERS * settings.characterTime());
    }
    settings = next;
    accepted = setParameters(serial, device, next);
    pauseUntil(System.nanoTime() + SETTLING_CHARACTERS * next.characterTime());
    return accepted;
  }

  private boolean put(byte[] bytes) {
    long now = System.nanoTime();
    lastBitLeaves =
        now + Math.max(0, lastBitLeaves - now) + bytes.length * settings.characterTime();
    return serial.writeBytes(bytes, bytes.length) == bytes.length;
  }

  /** False if the device has gone or is closed. */
  boolean write(byte[] bytes) {
    if (plan.rs485().mode() != Mode.RTS) {
      return put(bytes);
    }
    transmitter(serial, plan, true);
    pauseUntil(System.nanoTime() + plan.rs485().before().toNanos());
    boolean written = put(bytes);
    // USB adapters say that they have drained while bytes are still in their own buffer.
    pauseUntil(lastBitLeaves);
    pauseUntil(System.nanoTime() + plan.rs485().after().toNanos());
    transmitter(serial, plan, false);
    return written;
  }

  private static void pauseUntil(long time) {
    while (time - System.nanoTime() > 0 && !Thread.currentThread().isInterrupted()) {
      LockSupport.parkNanos(time - System.nanoTime());
    }
  }

  void close() {
    if (rtsWorks) {
      transmitter(serial, plan, false);
    }
    serial.closePort();
  }
}
