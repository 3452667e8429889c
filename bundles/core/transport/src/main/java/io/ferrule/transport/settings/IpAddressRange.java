package io.ferrule.transport.settings;

import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.Parsers;
import java.math.BigInteger;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;

/**
 * An IP address, or a CIDR range of addresses.
 *
 * @param size 32 for IPv4, 128 for IPv6
 * @param network the leading bits that its members share
 */
public record IpAddressRange(int size, int hostBits, BigInteger network) {

  /** Reads ranges separated by commas or spaces. */
  public static List<IpAddressRange> parseList(String text) throws BadInput {
    List<IpAddressRange> ranges = new ArrayList<>();
    for (String word : text.split("[,\\s]+", -1)) {
      if (!word.isEmpty()) {
        ranges.add(parse(word));
      }
    }
    if (ranges.isEmpty()) {
      throw BadInput.expected("addresses or ranges, such as 10.0.0.5, 192.168.1.0/24", text);
    }
    return List.copyOf(ranges);
  }

  private static IpAddressRange parse(String text) throws BadInput {
    int slash = text.indexOf('/');
    byte[] address = IpAddresses.parse(slash < 0 ? text : text.substring(0, slash)).getAddress();
    int size = address.length * Byte.SIZE;
    try {
      int hostBits =
          slash < 0 ? 0 : size - Parsers.integer(0, size).parse(text.substring(slash + 1));
      return new IpAddressRange(size, hostBits, new BigInteger(1, address).shiftRight(hostBits));
    } catch (BadInput e) {
      throw BadInput.expected("a prefix length from 0 to " + size + " after the /", text);
    }
  }

  boolean contains(InetAddress address) {
    byte[] bytes = address.getAddress();
    return bytes.length * Byte.SIZE == size
        && new BigInteger(1, bytes).shiftRight(hostBits).equals(network);
  }
}
