package io.ferrule.transport;

import static org.assertj.core.api.Assertions.assertThat;

import com.fazecast.jSerialComm.SerialPort;
import io.ferrule.api.config.Kind;
import io.ferrule.api.config.Plan;
import io.ferrule.api.port.Ports;
import io.ferrule.testkit.Pty;
import io.ferrule.testkit.TestSettings;
import java.lang.ref.WeakReference;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import org.apache.felix.framework.FrameworkFactory;
import org.apache.felix.scr.info.ScrInfo;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.launch.Framework;
import org.osgi.framework.wiring.BundleWiring;
import org.osgi.framework.wiring.FrameworkWiring;
import org.osgi.service.component.ComponentContext;
import org.osgi.util.function.Function;
import org.osgi.util.promise.Promise;

/** Updates this bundle and the serial library in Felix; the test plays the config bundle. */
@EnabledOnOs(OS.LINUX)
@Timeout(120)
class BundleUpdateTest {
  private final Pty pty = new Pty();
  private final Framework felix =
      new FrameworkFactory()
          .newFramework(
              Map.of(
                  "org.osgi.framework.storage", "target/felix",
                  "org.osgi.framework.storage.clean", "onFirstInit",
                  "felix.service.urlhandlers", "false",
                  "org.osgi.framework.system.packages.extra",
                      "io.ferrule.api.config;io.ferrule.mapping;version=1.1,"
                          + "io.ferrule.api.port;version=1.2,"
                          + "org.slf4j;version=1.7.36"));
  private Bundle library;
  private Bundle transport;

  @BeforeEach
  void boot() throws Exception {
    felix.start();
    for (Class<?> each :
        List.of(Function.class, Promise.class, ComponentContext.class, ScrInfo.class)) {
      install(each);
    }
    library = install(SerialPort.class);
    transport = install(PortComponent.class);
  }

  @AfterEach
  void shutDown() throws Exception {
    felix.stop();
    felix.waitForStop(30_000);
    pty.close();
  }

  @Test
  void linesAndSocketsWorkAfterEachUpdateAndOldCodeIsLetGo() throws Exception {
    int port = TransportFixture.freePort();
    List<WeakReference<ClassLoader>> old = new ArrayList<>();
    for (Bundle updated : List.of(transport, library, library, transport)) {
      serve(port);
      old.add(loaderOf(transport));
      if (updated.equals(library)) {
        old.add(loaderOf(library));
      }
      updated.update();
      CountDownLatch refreshed = new CountDownLatch(1);
      felix
          .adapt(FrameworkWiring.class)
          .refreshBundles(List.of(updated), event -> refreshed.countDown());
      refreshed.await();
    }
    serve(port);

    TransportFixture.soon()
        .untilAsserted(
            () -> {
              System.gc();
              assertThat(old).map(WeakReference::get).containsOnlyNulls();
            });
    transport.stop();
    assertThat(Thread.getAllStackTraces().keySet())
        .noneMatch(thread -> thread.getName().startsWith("ferrule-port-"));
  }

  private void serve(int port) throws Exception {
    Kind<?> kind = (Kind<?>) service(Kind.class);
    run(kind, port);
    Ports ports = (Ports) service(Ports.class);
    RecordingReceiver line =
        new RecordingReceiver(ports.exclusive("line", "test"), c -> c.send(c.take(1)));
    new RecordingReceiver(ports.exclusive("net", "test"), c -> c.send(c.take(1)));
    line.channel();
    pty.write("01");
    assertThat(pty.readHex(1)).isEqualTo("01");
    TransportFixture.soon().until(() -> kind.status("net").figures().get("opens") == 1);
    try (TcpTestPeer client = TcpTestPeer.connect(port)) {
      assertThat(client.exchange("02")).isEqualTo("02");
    }
  }

  /**
   * A plain look-up would skip the service, because the test's class path has its own copy of
   * PortComponent.
   */
  private Object service(Class<?> type) throws Exception {
    BundleContext context = felix.getBundleContext();
    return context.getService(context.getAllServiceReferences(type.getName(), null)[0]);
  }

  private <P extends Plan> void run(Kind<P> kind, int port) {
    kind.run(
        Map.of(
            "line", new TestSettings("line", "device=" + pty.path()).planWith(kind),
            "net", new TestSettings("net", "device=listen://127.0.0.1:" + port).planWith(kind)));
  }

  private Bundle install(Class<?> member) throws Exception {
    Path place = Path.of(member.getProtectionDomain().getCodeSource().getLocation().toURI());
    Bundle bundle = felix.getBundleContext().installBundle("reference:file:" + place);
    bundle.start();
    return bundle;
  }

  private static WeakReference<ClassLoader> loaderOf(Bundle bundle) {
    return new WeakReference<>(bundle.adapt(BundleWiring.class).getClassLoader());
  }
}
