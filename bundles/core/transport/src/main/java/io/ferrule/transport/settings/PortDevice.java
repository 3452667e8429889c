package io.ferrule.transport.settings;

import io.ferrule.api.port.Channel.Medium;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.Parsers;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The parsed and normalised value of the key {@code device}.
 *
 * @param location a serial line's path or name, or a host name or address without brackets
 * @param port the TCP or UDP port; 0 on a serial line
 * @param udp the medium is then OUTGOING, though a server that holds the port listens there
 */
public record PortDevice(Medium medium, String location, int port, boolean udp) {
  public static final String FORMS =
      "a path such as /dev/ttyUSB0, COM3, tcp://HOST:PORT, listen://ADDRESS:PORT or udp://HOST:PORT";

  private static final Pattern COM = Pattern.compile("(?i)(?:\\\\\\\\\\.\\\\)?(COM[0-9]{1,3}):?");
  private static final Pattern URL =
      Pattern.compile(
          "(tcp|listen|udp)://(\\[[^\\]]+\\]|[a-z0-9_.-]{0,253}):([0-9]+)/?",
          Pattern.CASE_INSENSITIVE);

  public static PortDevice serial(String location) {
    return new PortDevice(Medium.SERIAL, location, 0, false);
  }

  public static PortDevice parse(String text) throws BadInput {
    Matcher com = COM.matcher(text);
    if (com.matches()) {
      return serial(com.group(1).toUpperCase(Locale.ROOT));
    }
    if (text.startsWith("/") && text.chars().noneMatch(Character::isISOControl)) {
      try {
        return serial(Path.of(text).normalize().toString());
      } catch (InvalidPathException e) {
        throw BadInput.expected("a path that this system can name", text);
      }
    }
    Matcher url = URL.matcher(text);
    if (!url.matches()) {
      throw BadInput.expected(FORMS + " (an IPv6 address goes in [ ])", text);
    }
    boolean listens = url.group(1).equalsIgnoreCase("listen");
    if (url.group(2).isEmpty()) {
      throw BadInput.expected(
          listens ? "an address before the port (0.0.0.0 means all)" : "a host before the port",
          text);
    }
    int port = Parsers.integer(1, 65_535).parse(url.group(3));
    return new PortDevice(
        listens ? Medium.ACCEPTED : Medium.OUTGOING,
        host(url.group(2)),
        port,
        url.group(1).equalsIgnoreCase("udp"));
  }

  private static String host(String text) throws BadInput {
    if (text.startsWith("[")) {
      return IpAddresses.print(IpAddresses.parse(text.substring(1, text.length() - 1)));
    }
    return IpAddresses.isNumeric(text)
        ? IpAddresses.print(IpAddresses.parse(text))
        : text.toLowerCase(Locale.ROOT);
  }

  @Override
  public String toString() {
    return switch (medium) {
      case SERIAL -> location;
      case OUTGOING -> (udp ? "udp://" : "tcp://") + IpAddresses.join(location, port);
      case ACCEPTED -> "listen://" + IpAddresses.join(location, port);
    };
  }
}
