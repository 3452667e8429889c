package io.ferrule.itests.console;

import static io.ferrule.itests.console.Browser.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ferrule.itests.FreePort;
import io.ferrule.itests.Gateway;
import io.ferrule.itests.GatewayLogs;
import io.ferrule.itests.Program;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.http.HttpClient;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.List;
import java.util.stream.IntStream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Where the console listens, and when it does not. */
class AddressIT {
  private static final String STORE_PASSWORD = "st0re-secret";
  private static final String HEALTH = "ferrule/health.json";

  @RegisterExtension static final Gateway GATEWAY = new Gateway();

  private final int taken = FreePort.next();
  private final int port = FreePort.next();

  @Test
  void theConsoleFollowsItsFileAndNeverStopsTheGateway() throws Exception {
    try (ServerSocket other = new ServerSocket(taken, 1, InetAddress.getLoopbackAddress())) {
      GATEWAY.console(other.getLocalPort());
      assertThat(GATEWAY.command("check").succeeded().output()).doesNotContain("console");
      assertThat(GATEWAY.home().resolve("etc/console.password")).doesNotExist();

      GATEWAY.start();
      assertThat(GATEWAY.awaitLog("cannot listen on 127.0.0.1:" + taken)).contains("WARN");
      assertThat(listening()).isEmpty();

      GATEWAY.console(port).awaitLog("The console is at http://127.0.0.1:" + port);
      assertThat(listening()).singleElement().asString().containsPattern("127.0.0.1]?:" + port);

      GATEWAY.console(taken).awaitLog("still at http://127.0.0.1:" + port);
      GATEWAY.awaitLog("The console is at http://127.0.0.1:" + port, 2);
    }
    ConsoleHttpClient client = ConsoleHttpClient.of(GATEWAY, port);
    eventually(() -> assertThat(client.get(HEALTH).statusCode()).isEqualTo(200));

    guessUntilHeldUp(client);
    assertThat(client.get(HEALTH).statusCode()).isEqualTo(200);

    GATEWAY.write("etc/console.password", "a new one of my own");
    eventually(() -> assertThat(client.get(HEALTH).statusCode()).isEqualTo(401));
    ConsoleHttpClient secure = switchToTls();
    eventually(() -> assertThat(secure.get(HEALTH).statusCode()).isEqualTo(200));
    assertThatThrownBy(() -> client.get(HEALTH)).isInstanceOf(UncheckedIOException.class);

    GATEWAY.configure("io.ferrule.console", "address = off").awaitLog("The console is off");
    assertThat(listening()).isEmpty();
    assertThat(GATEWAY.stop()).isZero();
    assertThat(GatewayLogs.significant(GATEWAY.log()))
        .doesNotContain("ERROR", "Exception", STORE_PASSWORD, "my own");
  }

  private static void guessUntilHeldUp(ConsoleHttpClient client) {
    assertThat(
            IntStream.range(0, 100)
                .mapToObj(guess -> client.as("admin:guess" + guess).get(HEALTH))
                .filter(answer -> answer.statusCode() != 401)
                .findFirst())
        .hasValueSatisfying(
            answer -> {
              assertThat(answer.statusCode()).isEqualTo(429);
              assertThat(answer.headers().firstValue("Retry-After")).hasValue("5");
            });
  }

  private List<String> listening() {
    return Program.run("ss", "-Hltnp")
        .succeeded()
        .output()
        .lines()
        .filter(line -> line.contains("pid=" + GATEWAY.pid() + ","))
        .toList();
  }

  private ConsoleHttpClient switchToTls() throws Exception {
    Path store = GATEWAY.home().resolve("etc/console.p12");
    Program.run(
            Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
            "-genkeypair",
            "-keyalg",
            "EC",
            "-dname",
            "CN=gateway",
            "-ext",
            "san=ip:127.0.0.1",
            "-keystore",
            "" + store,
            "-storepass",
            STORE_PASSWORD)
        .succeeded();
    GATEWAY.configure(
        "io.ferrule.console",
        "address = 127.0.0.1:" + port,
        "tls.keystore = console.p12",
        "tls.password = " + STORE_PASSWORD);
    GATEWAY.awaitLog("The console is at https://");

    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(KeyStore.getInstance(store.toFile(), STORE_PASSWORD.toCharArray()));
    SSLContext tls = SSLContext.getInstance("TLS");
    tls.init(null, trust.getTrustManagers(), null);
    return new ConsoleHttpClient(
        HttpClient.newBuilder().sslContext(tls).build(),
        "https://127.0.0.1:" + port,
        "admin:" + ConsoleHttpClient.password(GATEWAY));
  }
}
