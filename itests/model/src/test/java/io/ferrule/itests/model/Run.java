package io.ferrule.itests.model;

import io.ferrule.itests.model.check.History;
import io.ferrule.itests.model.check.History.Cause;
import io.ferrule.itests.model.check.Model;
import io.ferrule.itests.model.check.Request;
import io.ferrule.itests.model.check.Request.Content;
import io.ferrule.itests.model.check.Rule;
import io.ferrule.itests.model.check.Violation;
import io.ferrule.itests.model.client.BacnetClient;
import io.ferrule.itests.model.client.Client;
import io.ferrule.itests.model.client.ModbusClient;
import io.ferrule.itests.model.client.PpiClient;
import io.ferrule.itests.model.field.FieldDevice;
import io.ferrule.itests.model.gateway.Configuration;
import io.ferrule.itests.model.gateway.Gateway;
import io.ferrule.itests.model.gateway.Gateway.Bundle;
import io.ferrule.itests.model.sequence.ClientName;
import io.ferrule.itests.model.sequence.Fault;
import io.ferrule.itests.model.sequence.Plant;
import io.ferrule.itests.model.sequence.Point;
import io.ferrule.itests.model.sequence.Row;
import io.ferrule.itests.model.sequence.Sequence;
import io.ferrule.itests.model.sequence.Step;
import io.ferrule.itests.model.sequence.Step.Action;
import io.ferrule.itests.model.sequence.Words;
import io.ferrule.testkit.FakeChannel;
import io.ferrule.testkit.FakePorts;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Plays one sequence. Then it ends all faults, and checks that everything works again. */
final class Run {
  private static final Set<Action> BLOCKING =
      EnumSet.of(Action.EDIT, Action.SWAP, Action.RESTART, Action.KILL, Action.POWER_CUT);
  private static final int START_MILLIS = 1500;
  private static final int RECOVERY_MILLIS = 9000;

  /** What a run showed. */
  record Result(History history, List<Violation> violations) {
    boolean breaks(Rule rule) {
      return violations.stream().anyMatch(violation -> violation.rule() == rule);
    }
  }

  private final FakePorts clock = new FakePorts();
  private final Plant plant;
  private final Path data;
  private final History history;
  private final Configuration configuration;
  private final BacnetClient bms;
  private final List<FieldDevice> devices = new ArrayList<>();
  private final Map<Integer, FakeChannel> fieldChannels = new HashMap<>();
  private final Map<ClientName, Client> clients = new EnumMap<>(ClientName.class);
  private final Map<ClientName, Content> lastAsked = new EnumMap<>(ClientName.class);
  private final List<Violation> violations = new ArrayList<>();
  private @Nullable Gateway running;
  private int starts;
  private int powerCuts;

  private Run(Plant plant, Path data) {
    this.plant = plant;
    this.data = data;
    history = new History(plant, clock::now);
    configuration = new Configuration(plant);
    bms = new BacnetClient(history, npdu -> gateway().fromBms(npdu));
    for (int device = 0; device < Point.DEVICES; device++) {
      devices.add(new FieldDevice(device, plant, clock, history));
    }
    for (ClientName name : ClientName.values()) {
      Supplier<FakeChannel> connector = () -> gateway().openServer(name);
      clients.put(
          name,
          switch (name) {
            case BMS -> bms;
            case PANEL -> new PpiClient(clock, history, connector);
            case TCP, RTU, ACCEPTED -> new ModbusClient(name, history, connector);
          });
    }
  }

  static Result play(Sequence sequence) {
    try {
      Path data = Files.createTempDirectory("ferrule-model");
      try {
        return new Run(sequence.plant(), data).judge(sequence.steps());
      } finally {
        try (Stream<Path> files = Files.walk(data)) {
          for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
            Files.delete(file);
          }
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Result judge(List<Step> steps) {
    try {
      start();
      clock.advanceMillis(START_MILLIS);
      play(steps);
      checkRecovery();
    } catch (RuntimeException | AssertionError e) {
      List<StackTraceElement> where = Stream.of(e.getStackTrace()).limit(4).toList();
      violations.add(new Violation(Rule.NO_EXCEPTION, e + " at " + where));
    }
    violations.addAll(0, Model.check(history));
    return new Result(history, violations);
  }

  /** Clients and devices keep to their times while the gateway is busy with a swap or restart. */
  private void play(List<Step> steps) {
    long begin = clock.now();
    List<Long> times = new ArrayList<>();
    long time = 0;
    for (Step step : steps) {
      // No step is due at once, and no two share a time.
      time += Duration.ofMillis(step.pause()).toNanos() + 1000;
      times.add(time);
      if (!BLOCKING.contains(step.action())) {
        clock.after(Duration.ofNanos(time), () -> perform(step));
      }
    }
    for (int i = 0; i < steps.size(); i++) {
      clock.advance(Duration.ofNanos(Math.max(0, begin + times.get(i) - clock.now())));
      if (BLOCKING.contains(steps.get(i).action())) {
        perform(steps.get(i));
      }
    }
  }

  private void perform(Step step) {
    switch (step.action()) {
      case READ -> ask(step.client(), Content.read(step.point(1).range(step.number(2))));
      case WRITE ->
          ask(
              step.client(),
              Content.write(
                  step.point(1), step.words().stream().skip(2).map(Integer::valueOf).toList()));
      case COMMAND ->
          ask(ClientName.BMS, Content.command(step.point(0), step.number(1), step.number(2)));
      case RELEASE ->
          ask(ClientName.BMS, Content.command(step.point(0), step.number(1), Request.NULL));
      case SLOTS -> ask(ClientName.BMS, Content.slots(step.point(0)));
      case RETRY ->
          Optional.ofNullable(lastAsked.get(step.client())).ifPresent(client(step.client())::retry);
      case CHANGE ->
          devices
              .get(step.device())
              .change(configuration.memory(step.device()), step.point(0), step.number(1));
      case FAULT ->
          devices
              .get(step.device())
              .failNext(
                  Words.parse(Fault.class, step.words().get(1)), step.words().contains("write"));
      case DEAD -> devices.get(step.device()).dieFor(Duration.ofMillis(step.number(1)));
      case DISCONNECT -> {
        history.fieldFault();
        reconnect(step.device());
      }
      case REBOOT -> {
        history.fieldFault();
        devices
            .get(step.device())
            .connect(
                Objects.requireNonNull(fieldChannels.get(step.device())),
                configuration.box(step.device()));
      }
      case EDIT -> edit(step);
      case SWAP -> swap(step);
      case RESTART, KILL, POWER_CUT -> restart(step);
    }
  }

  private Request ask(ClientName client, Content content) {
    lastAsked.put(client, content);
    return client(client).ask(content);
  }

  private void start() {
    running = new Gateway(clock, configuration, data, ++starts, "boot " + powerCuts, bms::received);
    clients.values().forEach(Client::connect);
    IntStream.range(0, Point.DEVICES).forEach(this::reconnect);
    gateway().startBundles();
  }

  private void reconnect(int device) {
    gateway().configurePort(device);
    Optional.ofNullable(fieldChannels.get(device)).ifPresent(FakeChannel::vanish);
    // In one task, so that the device listens before the driver hears of the channel.
    clock.after(
        Duration.ZERO,
        () -> {
          FakeChannel channel = gateway().openField(device);
          fieldChannels.put(device, channel);
          devices.get(device).connect(channel, configuration.box(device));
        });
  }

  private void edit(Step step) {
    long from = history.now();
    configuration.edit(step.device(), step.words().get(1));
    if (step.words().contains("port")) {
      reconnect(step.device());
    } else {
      gateway().reconfigure(step.device());
    }
    edited(step, from);
  }

  private void edited(Step step, long from) {
    Cause cause = step.words().contains("description") ? Cause.DRIVER_RESTART : Cause.MOVE;
    history.interrupted(cause, step.device(), configuration.memory(step.device()), from);
  }

  private void swap(Step step) {
    long from = history.now();
    String what = step.words().get(0);
    if (what.equals("points")) {
      gateway().swapPoints();
      history.interrupted(Cause.RESTART, History.ALL_DEVICES, 0, from);
    } else if (what.length() == 1) {
      gateway().swap(Bundle.of(plant.line(step.device())));
      history.interrupted(Cause.DRIVER_RESTART, step.device(), 0, from);
    } else {
      gateway().swap(Bundle.of(step.client()));
      history.interrupted(Cause.SERVER_SWAP, History.ALL_DEVICES, 0, from);
    }
  }

  private void restart(Step step) {
    long from = history.now();
    boolean cut = step.action() == Action.POWER_CUT;
    powerCuts += cut ? 1 : 0;
    if (step.action() == Action.RESTART) {
      gateway().stop();
    } else {
      gateway().kill();
    }
    if (!step.words().isEmpty()) {
      configuration.edit(step.device(), step.words().get(1));
      edited(step, history.now());
    }
    start();
    history.interrupted(cut ? Cause.POWER_CUT : Cause.RESTART, History.ALL_DEVICES, 0, from);
  }

  /** These requests also show the model what the sequence has left in the slots and the values. */
  private void checkRecovery() {
    clock.advanceMillis(Plant.WRITE_TIMEOUT);
    devices.forEach(FieldDevice::endFaults);
    clock.advanceMillis(RECOVERY_MILLIS);
    List<Request> probes = new ArrayList<>();
    for (int device = 0; device < Point.DEVICES; device++) {
      Point set = new Point(device, Row.SET);
      probes.add(ask(ClientName.BMS, Content.slots(new Point(device, Row.OUT))));
      probes.add(ask(ClientName.BMS, Content.slots(new Point(device, Row.FAN))));
      probes.add(ask(ClientName.TCP, Content.read(set.range(8))));
      probes.add(ask(ClientName.PANEL, Content.write(set, List.of(98))));
      probes.add(ask(ClientName.RTU, Content.write(new Point(device, Row.CALM), List.of(99))));
      clock.advanceMillis(Plant.WRITE_TIMEOUT);
    }
    probes.stream()
        .filter(probe -> !probe.whollyGood())
        .forEach(
            probe ->
                violations.add(
                    new Violation(Rule.RECOVERY, probe + ": " + Words.of(probe.answer()))));
  }

  private Client client(ClientName name) {
    return Objects.requireNonNull(clients.get(name));
  }

  private Gateway gateway() {
    return Objects.requireNonNull(running);
  }
}
