package io.ferrule.console.config;

import static io.ferrule.console.http.FakeGatewayServices.fields;
import static io.ferrule.console.http.FakeGatewayServices.json;
import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.config.Discovered;
import io.ferrule.api.config.Discovery;
import io.ferrule.api.config.Kind.Role;
import io.ferrule.console.http.FakeGatewayServices;
import io.ferrule.console.http.RequestFields;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.junit.jupiter.api.Test;

class DiscoveryRoutesTest {
  private static final class SlowDiscovery implements Discovery, Discovery.Search {
    private final CompletableFuture<Discovered> result = new CompletableFuture<>();

    @Override
    public String pid() {
      return FakeGatewayServices.PID;
    }

    @Override
    public Search discover(String device) {
      return this;
    }

    @Override
    public String progress() {
      return "1 of 9";
    }

    @Override
    public CompletionStage<Discovered> result() {
      return result;
    }

    @Override
    public void cancel() {
      result.complete(
          new Discovered(List.of("name"), List.of(List.of("=A1,x")), List.of(), "stopped"));
    }
  }

  @Test
  void aStoppedSearchKeepsWhatItFoundWithTheDevicesTextGuarded() throws Exception {
    FakeGatewayServices gateway = new FakeGatewayServices();
    gateway.add(Role.DEVICE, "ahu");
    gateway.discovery = Optional.of(new SlowDiscovery());
    DiscoveryRoutes searches = new DiscoveryRoutes(gateway);
    RequestFields ahu = fields("{pid: acme, name: ahu}");

    assertThat(json(searches.state(ahu)).get("stage").getAsString()).isEqualTo("none");
    assertThat(json(searches.startOrCancel(ahu)).get("progress").getAsString()).isEqualTo("1 of 9");
    searches.startOrCancel(fields("{pid: acme, name: ahu, cancel: true}"));

    assertThat(json(searches.state(ahu)).get("table").getAsString())
        .isEqualTo("name\r\n\"'=A1,x\"\r\n");
    assertThat(json(searches.state(ahu)).get("failure").getAsString()).isEqualTo("stopped");
  }
}
