package io.ferrule.web;

import java.io.IOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The checked address, port and TLS settings of the web server. */
record WebEndpoint(InetAddress host, int port, Optional<TlsKeyStore> tls) {
  static final String DEFAULT_ADDRESS = "127.0.0.1:8181";

  private static final List<String> KEYS = List.of("address", "tls.keystore", "tls.password");
  private static final Pattern FRAMEWORK_KEY =
      Pattern.compile("(service|component|felix|osgi)\\..*");
  private static final Pattern ADDRESS =
      Pattern.compile("(localhost|(?:\\d{1,3}\\.){3}\\d{1,3}|\\[[\\p{XDigit}:.]+]):(\\d{1,5})");

  /** Room for the largest import or bundle, in base 64. */
  private static final int MOST_REQUEST_BYTES = 22 << 20;

  /** A key store that is known to open. */
  record TlsKeyStore(Path keystore, String password) {
    @Override
    public String toString() {
      return keystore.toString();
    }
  }

  /**
   * Empty for {@code address = off}. An unknown key is refused, because a misspelled one could
   * leave TLS off.
   */
  static Optional<WebEndpoint> of(Map<String, ?> given, Path etc) throws InvalidSettingException {
    Map<String, String> keys = new TreeMap<>();
    given.forEach((key, value) -> keys.put(key.toLowerCase(Locale.ROOT), value.toString()));
    keys.values().removeIf(String::isBlank);
    for (String key : keys.keySet()) {
      if (!KEYS.contains(key)
          && !FRAMEWORK_KEY.matcher(key).matches()
          && !key.endsWith(".target")) {
        throw new InvalidSettingException(key + ": not known; expected " + String.join(", ", KEYS));
      }
    }
    String address = keys.getOrDefault("address", DEFAULT_ADDRESS).strip().toLowerCase(Locale.ROOT);
    if (address.equals("off")) {
      return Optional.empty();
    }
    Matcher parts = ADDRESS.matcher(address);
    int port = parts.matches() ? Integer.parseInt(parts.group(2)) : 0;
    if (port < 1 || port > 0xFFFF) {
      throw badAddress(address);
    }
    try {
      return Optional.of(
          new WebEndpoint(InetAddress.getByName(parts.group(1)), port, tls(keys, etc)));
    } catch (UnknownHostException e) {
      throw badAddress(address);
    }
  }

  private static InvalidSettingException badAddress(String found) {
    return new InvalidSettingException(
        "address: expected ADDRESS:PORT, such as "
            + DEFAULT_ADDRESS
            + ", or off; found \""
            + found
            + "\"");
  }

  private static Optional<TlsKeyStore> tls(Map<String, String> keys, Path etc)
      throws InvalidSettingException {
    String name = keys.get("tls.keystore");
    String password = keys.get("tls.password");
    if (name == null && password == null) {
      return Optional.empty();
    }
    if (name == null || password == null) {
      throw new InvalidSettingException("tls.keystore and tls.password: expected both or neither");
    }
    try {
      Path file = etc.resolve(name.strip());
      if (!Files.isReadable(file)) {
        throw new InvalidSettingException("tls.keystore: cannot read " + file);
      }
      KeyStore store = KeyStore.getInstance(file.toFile(), password.toCharArray());
      for (String alias : Collections.list(store.aliases())) {
        if (store.getKey(alias, password.toCharArray()) != null) {
          return Optional.of(new TlsKeyStore(file, password));
        }
      }
      throw new InvalidSettingException("tls.keystore: " + file + " holds no private key");
    } catch (IOException | GeneralSecurityException | InvalidPathException e) {
      throw new InvalidSettingException(
          "tls.keystore: " + name + " is not a key store, or tls.password is wrong");
    }
  }

  String address() {
    String text = host.getHostAddress();
    return (text.contains(":") ? "[" + text + "]" : text) + ":" + port;
  }

  String url() {
    return (tls.isPresent() ? "https://" : "http://") + address() + RootRedirectComponent.CONSOLE;
  }

  /** The configuration properties for Felix's HTTP service. */
  Map<String, String> forJetty() {
    Map<String, String> keys = new HashMap<>();
    keys.put("org.apache.felix.http.host", host.getHostAddress());
    keys.put("org.apache.felix.http.enable", String.valueOf(tls.isEmpty()));
    keys.put("org.apache.felix.https.enable", String.valueOf(tls.isPresent()));
    keys.put("org.osgi.service.http.port" + (tls.isPresent() ? ".secure" : ""), "" + port);
    tls.ifPresent(
        store -> {
          keys.put("org.apache.felix.https.keystore", store.keystore().toString());
          keys.put("org.apache.felix.https.keystore.password", store.password());
        });
    keys.put("org.apache.felix.http.jetty.threadpool.max", "8");
    keys.put("org.apache.felix.http.jetty.acceptors", "0");
    keys.put("org.apache.felix.http.jetty.selectors", "1");
    keys.put("org.apache.felix.http.jetty.requestSizeLimit", "" + MOST_REQUEST_BYTES);
    keys.put("org.apache.felix.http.timeout", "90000");
    keys.put("org.apache.felix.http.name", WebServerComponent.PID);
    return keys;
  }
}
