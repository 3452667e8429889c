package io.ferrule.modbus.master.link;

import io.ferrule.api.port.Channel;
import io.ferrule.modbus.Framing;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.OptionalInt;

/**
 * What the replies on a port have shown of its adapter. That holds for one opening of a serial
 * port, since the next may have another adapter or the key {@code echo}, and for one TCP address.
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

  /** Whether it echoed when that was last seen, in whichever opening. */
  public boolean lastEchoed() {
    return echoed;
  }

  public void echoed(Channel channel) {
    seen(channel, true);
  }

  /** Noise before a reply may have been a damaged echo, so it does not show that there is none. */
  public void replied(Channel channel, ResponseScanner sieve) {
    boolean unclear = (knows(channel) && echoed) ? sieve.noisy() : sieve.echoMayBeDamaged();
    if (sieve.echoed() || !unclear) {
      seen(channel, sieve.echoed());
    }
  }

  /** A test heard nothing at all, and took so long that its write will not be sent. */
  public void saveNoEchoProbe(Channel channel) {
    noEchoProbeOn = OptionalInt.of(identity(channel));
  }

  /** Such a test serves one later write, which would otherwise run out of time in the same way. */
  public boolean takeNoEchoProbe(Channel channel) {
    boolean kept = noEchoProbeOn.equals(OptionalInt.of(identity(channel)));
    noEchoProbeOn = OptionalInt.empty();
    return kept;
  }

  /** Takes five bytes. */
  void save(ByteBuffer note) {
    note.put((byte) (echoed ? 1 : 0)).putInt(channelIdentity);
  }

  /** Older versions of the driver save less. */
  void restore(ByteBuffer note) {
    echoed = note.hasRemaining() && note.get() != 0;
    channelIdentity = note.remaining() >= Integer.BYTES ? note.getInt() : 0;
  }

  /** A device server may hang up after each reply, so its address stands for all connections. */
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
