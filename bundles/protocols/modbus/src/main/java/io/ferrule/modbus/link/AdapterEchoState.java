package io.ferrule.modbus.link;

import io.ferrule.api.port.Channel;
import io.ferrule.modbus.Framing;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.OptionalInt;

/**
 * Whether a port's adapter echoes what is sent, as far as the replies have shown. The result is
 * valid for one TCP address, or until a serial port is opened again, when the adapter or the key
 * {@code echo} may have changed.
 */
public final class AdapterEchoState {
  /** Whether what is sent comes back, though the port is not set to expect that. */
  public enum EchoMode {
    YES,
    NO,
    UNKNOWN
  }

  private boolean echoed;

  /** The channel's identity, in a form that a note can carry. */
  private int channelIdentity;

  private OptionalInt noEchoProbeOn = OptionalInt.empty();

  /** Modbus TCP has no adapter, unless the port states a baud rate or an echo has been seen. */
  public EchoMode on(Channel channel, Framing framing) {
    if (knows(channel)) {
      return echoed ? EchoMode.YES : EchoMode.NO;
    }
    boolean wired = framing != Framing.TCP || channel.characterTime() > 0 || echoed;
    return wired && !channel.removesEcho() ? EchoMode.UNKNOWN : EchoMode.NO;
  }

  /** Whether the adapter echoed when last observed, even if the port was opened again since. */
  public boolean lastEchoed() {
    return echoed;
  }

  public void echoed(Channel channel) {
    seen(channel, true);
  }

  /** Noise before a reply may have been a damaged echo, so it does not show that there is none. */
  public void replied(Channel channel, ResponseScanner scanner) {
    boolean unclear = (knows(channel) && echoed) ? scanner.noisy() : scanner.echoMayBeDamaged();
    if (scanner.echoed() || !unclear) {
      seen(channel, scanner.echoed());
    }
  }

  /** Remembers an echo probe that got nothing back, and took so long that its write has expired. */
  public void saveNoEchoProbe(Channel channel) {
    noEchoProbeOn = OptionalInt.of(identity(channel));
  }

  /** Uses up a remembered probe. Without it, the next write would expire in the same way. */
  public boolean takeNoEchoProbe(Channel channel) {
    boolean kept = noEchoProbeOn.equals(OptionalInt.of(identity(channel)));
    noEchoProbeOn = OptionalInt.empty();
    return kept;
  }

  /** Adds five bytes to the port note. */
  public void save(ByteBuffer note) {
    note.put((byte) (echoed ? 1 : 0)).putInt(channelIdentity);
  }

  /** A note from an older version of the driver may be shorter. */
  public void restore(ByteBuffer note) {
    echoed = note.hasRemaining() && note.get() != 0;
    channelIdentity = note.remaining() >= Integer.BYTES ? note.getInt() : 0;
  }

  /**
   * A device server may disconnect after each reply, so all its connections count as one channel.
   */
  private static int identity(Channel channel) {
    return channel.medium() == Channel.Medium.OUTGOING
        ? Objects.hash(channel.label(), channel.removesEcho())
        : System.identityHashCode(channel);
  }

  private boolean knows(Channel channel) {
    return channelIdentity == identity(channel);
  }

  private void seen(Channel channel, boolean echoing) {
    channelIdentity = identity(channel);
    echoed = echoing;
  }
}
