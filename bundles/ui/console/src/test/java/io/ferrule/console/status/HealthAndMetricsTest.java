package io.ferrule.console.status;

import static io.ferrule.api.admin.InstanceInfo.Standing.LAST_GOOD;
import static io.ferrule.api.admin.InstanceInfo.Standing.RUNNING;
import static io.ferrule.console.http.FakeGatewayServices.json;
import static io.ferrule.console.http.FakeGatewayServices.text;
import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.config.Kind.Role;
import io.ferrule.api.config.Status;
import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.Quality;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.ValueType;
import io.ferrule.console.http.FakeGatewayServices;
import io.ferrule.console.http.HttpReply;
import java.util.Map;
import org.junit.jupiter.api.Test;

class HealthAndMetricsTest {
  private final FakeGatewayServices gateway = new FakeGatewayServices();

  private String health() throws Exception {
    HttpReply reply = GatewayHealthCheck.report(gateway);
    return reply.status() + " " + json(reply).get("status").getAsString();
  }

  @Test
  void healthIsThatOfTheWorstPart() throws Exception {
    gateway.add(Role.SERVER, "scada", RUNNING, new Status(Status.State.WAITING, "", Map.of()));
    assertThat(health()).isEqualTo("200 ok");
    gateway.add(Role.PORT, "field", LAST_GOOD, new Status(Status.State.OK, "", Map.of()));
    assertThat(health()).isEqualTo("200 warn");
    gateway.add(Role.DEVICE, "gas", RUNNING, new Status(Status.State.DOWN, "no reply", Map.of()));
    assertThat(health()).isEqualTo("503 critical");
    assertThat(text(GatewayHealthCheck.report(gateway))).contains("gas: no reply");
    gateway.unavailable = true;
    assertThat(health()).isEqualTo("503 temporarily-unavailable");
  }

  @Test
  void aDisabledDeviceIsNoFault() throws Exception {
    gateway.add(Role.DEVICE, "gas", RUNNING, new Status(Status.State.DISABLED, "", Map.of()));
    gateway.points.declare("gas", PointInfo.readOnly("a", ValueType.REAL, "", "", ""));
    gateway.points.set("gas/a", null, Quality.OFFLINE);
    assertThat(health()).isEqualTo("200 ok");
    assertThat(text(PrometheusMetrics.of(gateway, false)))
        .contains("name=\"gas\",state=\"disabled\"} 1", "name=\"gas\",state=\"down\"} 0")
        .doesNotContain("ferrule_points{");
  }

  @Test
  void statisticsAreInBaseUnitsAndOneOfANewDriverAppearsByItself() throws Exception {
    Map<String, Long> figures =
        Map.of("scan-ms", 250L, "load-percent", 40L, "timeouts", 3L, "lamp.hours", 7L);
    gateway.add(Role.DEVICE, "gas", RUNNING, new Status(Status.State.OK, "", figures));
    assertThat(text(PrometheusMetrics.of(gateway, false)).lines())
        .contains(
            "ferrule_device_scan_seconds{name=\"gas\"} 0.25",
            "ferrule_device_load_ratio{name=\"gas\"} 0.4",
            "# TYPE ferrule_device_timeouts_total counter",
            "ferrule_device_timeouts_total{name=\"gas\"} 3",
            "ferrule_device_lamp_hours{name=\"gas\"} 7",
            "ferrule_state{role=\"device\",pid=\"acme\",name=\"gas\",state=\"ok\"} 1");
  }

  @Test
  void onlyAGoodValueIsAMetricAndItsNameStaysInItsLabel() throws Exception {
    gateway.points.declare("m", PointInfo.readOnly("a\"\\\n", ValueType.REAL, "", "kW", ""));
    gateway.points.declare("m", PointInfo.readOnly("old", ValueType.REAL, "", "kW", ""));
    gateway.points.set("m/a\"\\\n", Value.of(1.5)).set("m/old", Value.of(2.0), Quality.STALE);
    assertThat(text(PrometheusMetrics.of(gateway, true)).lines())
        .contains("ferrule_points{device=\"m\",quality=\"stale\"} 1")
        .filteredOn(line -> line.startsWith("ferrule_point_value"))
        .containsExactly(
            "ferrule_point_value{device=\"m\",point=\"a\\\"\\\\\\n\",unit=\"kW\"} 1.5");
    assertThat(text(PrometheusMetrics.of(gateway, false))).doesNotContain("ferrule_point_value");
  }
}
