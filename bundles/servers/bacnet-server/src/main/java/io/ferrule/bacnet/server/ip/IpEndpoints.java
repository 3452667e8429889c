package io.ferrule.bacnet.server.ip;

import io.ferrule.bacnet.encoding.Encoder;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.mapping.BadInput;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** IPv4 addresses with a port: as users write them, and as BACnet MAC addresses. */
final class IpEndpoints {
  private static final int DEFAULT_PORT = 47_808;
  private static final Pattern FORM =
      Pattern.compile("((?:(?:0|[1-9][0-9]{0,2})\\.){3}(?:0|[1-9][0-9]{0,2}))(?::([0-9]{1,5}))?");

  private IpEndpoints() {}

  /** Takes no host names: checking a configuration must not wait for a name server. */
  static InetSocketAddress parse(String text) throws BadInput {
    Matcher match = FORM.matcher(text.replaceFirst("(?i)^localhost(?=:|$)", "127.0.0.1"));
    if (match.matches()) {
      int[] parts =
          Arrays.stream(match.group(1).split("\\.", -1)).mapToInt(Integer::parseInt).toArray();
      int port = match.group(2) == null ? DEFAULT_PORT : Integer.parseInt(match.group(2));
      if (Arrays.stream(parts).allMatch(part -> part <= 0xFF) && port >= 1 && port <= 0xFFFF) {
        return new InetSocketAddress(
            address(Arrays.stream(parts).reduce(0, (bits, part) -> (bits << 8) | part)), port);
      }
    }
    throw BadInput.expected("an IPv4 address and UDP port, such as 192.168.1.20:47808", text);
  }

  static String show(InetSocketAddress endpoint) {
    return endpoint.getAddress().getHostAddress() + ":" + endpoint.getPort();
  }

  static Octets mac(InetSocketAddress endpoint) {
    return new Encoder()
        .octets(Octets.of(endpoint.getAddress().getAddress()))
        .word(endpoint.getPort())
        .done();
  }

  static InetSocketAddress of(Octets mac) {
    ByteBuffer bytes = ByteBuffer.wrap(mac.toArray());
    return new InetSocketAddress(address(bytes.getInt()), Short.toUnsignedInt(bytes.getShort()));
  }

  static int bits(InetAddress address) {
    return ByteBuffer.wrap(address.getAddress()).getInt();
  }

  static InetAddress address(int bits) {
    try {
      return InetAddress.getByAddress(ByteBuffer.allocate(Integer.BYTES).putInt(bits).array());
    } catch (UnknownHostException impossible) {
      throw new IllegalStateException(impossible);
    }
  }

  /** Whether this can be one device's address: not 0.x.x.x, multicast, reserved, or port 0. */
  static boolean isStation(InetSocketAddress endpoint) {
    int first = bits(endpoint.getAddress()) >>> 24;
    return first != 0 && first < 224 && endpoint.getPort() != 0;
  }
}
