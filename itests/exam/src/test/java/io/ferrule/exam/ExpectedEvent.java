package io.ferrule.exam;

import static org.junit.Assert.assertTrue;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.event.EventConstants;
import org.osgi.service.event.EventHandler;

/** Listens on EventAdmin, as any other bundle can, for a payload whose text has all given parts. */
final class ExpectedEvent implements AutoCloseable {
  private final CountDownLatch seen = new CountDownLatch(1);
  private final ServiceRegistration<EventHandler> registration;
  private final String wanted;
  private volatile String last = "none";

  ExpectedEvent(BundleContext context, String topic, String... parts) {
    wanted = topic + " with " + Arrays.toString(parts);
    EventHandler handler =
        event -> {
          String payload = String.valueOf(event.getProperty("payload"));
          if (payload.contains(parts[0])) {
            last = payload;
          }
          if (Arrays.stream(parts).allMatch(payload::contains)) {
            seen.countDown();
          }
        };
    registration =
        context.registerService(
            EventHandler.class,
            handler,
            FrameworkUtil.asDictionary(Map.of(EventConstants.EVENT_TOPIC, "io/ferrule/" + topic)));
  }

  void await() throws InterruptedException {
    boolean came = seen.await(Waiting.PATIENCE.toSeconds(), TimeUnit.SECONDS);
    assertTrue("no event " + wanted + "; the nearest was " + last, came);
  }

  @Override
  public void close() {
    registration.unregister();
  }
}
