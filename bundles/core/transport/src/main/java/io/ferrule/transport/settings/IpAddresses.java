package io.ferrule.transport.settings;

import io.ferrule.mapping.BadInput;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.regex.Pattern;

/** Parses and prints numeric IP addresses, without a DNS lookup. */
public final class IpAddresses {
  private static final String OCTET = "(25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])";
  private static final Pattern V4 = Pattern.compile(OCTET + "(\\." + OCTET + "){3}");
  private static final Pattern NUMERIC = Pattern.compile("[0-9.]+|.*:.*");
  private static final Pattern ZEROS = Pattern.compile("(^|:)0(:0)+(:|$)");

  private IpAddresses() {}

  /** Whether the text is meant as an address rather than a name. */
  public static boolean isNumeric(String host) {
    return NUMERIC.matcher(host).matches();
  }

  public static InetAddress parse(String text) throws BadInput {
    BadInput bad = BadInput.expected("an address such as 192.168.1.20 or fd00::20", text);
    // Java would read 10.1 as 10.0.0.1, and look up what it cannot read.
    boolean v6 = text.contains(":");
    if (!v6 && !V4.matcher(text).matches()) {
      throw bad;
    }
    try {
      return InetAddress.getByName(v6 ? "[" + text + "]" : text);
    } catch (UnknownHostException | IllegalArgumentException e) {
      throw bad;
    }
  }

  public static String print(InetAddress address) {
    return ZEROS.matcher(address.getHostAddress()).replaceFirst("::");
  }

  public static String print(InetSocketAddress address) {
    return join(print(address.getAddress()), address.getPort());
  }

  public static String join(String host, int port) {
    return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
  }
}
