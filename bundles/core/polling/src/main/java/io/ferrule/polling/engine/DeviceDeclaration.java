package io.ferrule.polling.engine;

import io.ferrule.api.event.Declaration;
import io.ferrule.api.event.WriteRules;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.WriteLimit;
import io.ferrule.polling.Command;
import io.ferrule.polling.DevicePlan;
import io.ferrule.polling.FieldPoint;
import io.ferrule.polling.Planner;
import io.ferrule.polling.Verify;
import io.ferrule.polling.device.DeviceContext;
import io.ferrule.polling.device.PollSettings;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Makes the messages that describe a device to the point database. */
final class DeviceDeclaration {
  private DeviceDeclaration() {}

  static <A> void send(String pid, DevicePlan<A> plan, DeviceContext<A> device) {
    if (plan.fieldPoints().stream().anyMatch(point -> point.info().access().writable())) {
      device.bus().send(rules(plan, device));
    }
    device.bus().send(declaration(pid, plan, device.name(), device.settings()));
  }

  private static <A> WriteRules rules(DevicePlan<A> plan, DeviceContext<A> device) {
    Map<String, WriteRules.Spacing> spacings = new HashMap<>();
    for (FieldPoint<A> point : plan.fieldPoints()) {
      WriteLimit limit = point.writeLimit();
      // With on-change too, only the driver knows whether a value would be sent at all.
      if (!limit.spacing().isZero() && !limit.onChange()) {
        spacings.put(point.name(), new WriteRules.Spacing(limit.spacing(), limit.waitsForTurn()));
      }
    }
    return new WriteRules(
        device.name(),
        device.settings().settle(),
        spacings,
        plan.fieldPoints().stream()
            .filter(point -> point.verify() == Verify.TOLERATE)
            .map(FieldPoint::name)
            .collect(Collectors.toSet()),
        (name, value) ->
            device
                .pointStates()
                .point(name)
                .flatMap(point -> problem(device.link(), new Command<>(point, value))));
  }

  private static <A> Optional<String> problem(Planner<A> planner, Command<A> command) {
    try {
      planner.check(command);
      return Optional.empty();
    } catch (BadInput bad) {
      return Optional.of(String.valueOf(bad.getMessage()));
    }
  }

  private static Declaration declaration(
      String pid, DevicePlan<?> plan, String name, PollSettings settings) {
    List<Declaration.Point> points =
        plan.fieldPoints().stream()
            .map(
                point ->
                    new Declaration.Point(
                        point.info(),
                        settings.intervalOf(point).onDemand(),
                        settings.staleAfter(point)))
            .toList();
    Duration shortest =
        plan.fieldPoints().stream()
            .flatMap(point -> settings.intervalOf(point).period().stream())
            .min(Comparator.naturalOrder())
            .orElse(Duration.ZERO);
    String source = (plan.use().port() + " " + plan.use().address()).strip();
    return new Declaration(
        name,
        pid,
        plan.use().port(),
        source,
        points,
        settings.maxAge(),
        settings.timeoutAfter(shortest),
        plan.releases());
  }
}
