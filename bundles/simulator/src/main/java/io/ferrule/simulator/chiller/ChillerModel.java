package io.ferrule.simulator.chiller;

import io.ferrule.bacnet.encoding.ObjectId;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.LongSupplier;

/** One chiller: its water cools towards the setpoint as far as the demand limit allows. */
final class ChillerModel {
  private static final int CELSIUS = 62;
  private static final int PERCENT = 98;
  private static final int KILOPASCALS = 54;
  private static final double IDLE_WATER = 18;
  private static final double SETTLING_SECONDS = 8;

  private final int number;
  private final LongSupplier clock;
  private final boolean frozen;
  private final long began;
  private final List<PlantObject> objects = new ArrayList<>();
  private final CommandablePlantObject setpoint;
  private final CommandablePlantObject limit;
  private final CommandablePlantObject start;
  private int analogInputs;
  private int binaryInputs;
  private double seconds;
  private double supply;
  private double load;

  ChillerModel(int number, LongSupplier clock, boolean frozen, Consumer<String> log) {
    this.number = number;
    this.clock = clock;
    this.frozen = frozen;
    began = clock.getAsLong();
    setpoint =
        new CommandablePlantObject(
            new ObjectId(ObjectId.ANALOG_OUTPUT, 2 * number - 1),
            name("Chilled Water Setpoint"),
            CELSIUS,
            7,
            2,
            20,
            log);
    limit =
        new CommandablePlantObject(
            new ObjectId(ObjectId.ANALOG_OUTPUT, 2 * number),
            name("Demand Limit Setpoint"),
            PERCENT,
            100,
            0,
            100,
            log);
    start =
        new CommandablePlantObject(
            new ObjectId(ObjectId.BINARY_OUTPUT, number),
            name("Start/Stop Control"),
            0,
            number < 3 ? 1 : 0,
            0,
            1,
            log);
    objects.addAll(List.of(setpoint, limit, start));
    supply = running() ? setpoint.value() + 1 : IDLE_WATER;
    load = running() ? 60 : 0;
    addInputs();
  }

  List<PlantObject> objects() {
    return objects;
  }

  private void addInputs() {
    analog("CHWS Temp", CELSIUS, () -> supply + 0.1 * wave(7));
    analog("CHWR Temp", CELSIUS, () -> supply + 0.07 * load + 0.1 * wave(11));
    analog("CWR Temp", CELSIUS, () -> condenserWater() + 0.06 * load);
    analog("CWS Temp", CELSIUS, this::condenserWater);
    analog("% RLA", PERCENT, () -> load);
    analog("Evap Refrg Pressure", KILOPASCALS, () -> pressure(evaporating()));
    analog("Cond Refrg Pressure", KILOPASCALS, () -> pressure(condensing()));
    analog("Comp Disch Refrg Temp", CELSIUS, () -> condensing() + 0.2 * load);
    analog("Evap Refrg Temp", CELSIUS, this::evaporating);
    analog("Cond Refrg Temp", CELSIUS, this::condensing);
    binary("Status", this::running);
    binary("CW Flow", this::running);
    binary("CHW Flow", this::running);
    binary("Manual Reset Alarm", () -> false);
    binary("Auto Reset Alarm", () -> running() && supply < 3);
    binary("Communication Status", () -> true);
  }

  private void analog(String what, int units, DoubleSupplier sensor) {
    int instance = 10 * (number - 1) + ++analogInputs;
    DoubleSupplier live =
        () -> {
          advanceToNow();
          return Math.round(sensor.getAsDouble() * 100) / 100.0;
        };
    objects.add(
        new PlantObject(
            new ObjectId(ObjectId.ANALOG_INPUT, instance),
            name(what),
            units,
            frozen ? () -> instance + 0.5 : live));
  }

  private void binary(String what, BooleanSupplier contact) {
    int instance = 6 * (number - 1) + ++binaryInputs;
    objects.add(
        new PlantObject(
            new ObjectId(ObjectId.BINARY_INPUT, instance),
            name(what),
            0,
            frozen ? () -> instance % 2 : () -> contact.getAsBoolean() ? 1 : 0));
  }

  private void advanceToNow() {
    double now = (clock.getAsLong() - began) / 1e9;
    double share = 1 - Math.exp((seconds - now) / SETTLING_SECONDS);
    seconds = now;
    double demand = Math.max(10, 65 + 4 * (7 - setpoint.value()) + 10 * wave(90));
    double allowed = running() ? Math.min(demand, limit.value()) : 0;
    double reached = IDLE_WATER + (setpoint.value() - IDLE_WATER) * allowed / demand;
    load += (allowed - load) * share;
    supply += (reached - supply) * share;
  }

  private boolean running() {
    return start.value() == 1;
  }

  private double condenserWater() {
    return 27 + 1.5 * wave(140);
  }

  private double evaporating() {
    return supply - 0.03 * load;
  }

  private double condensing() {
    return condenserWater() + 0.09 * load;
  }

  /** Roughly that of R-134a at saturation. */
  private static double pressure(double celsius) {
    return 295 * Math.exp(0.0315 * celsius);
  }

  private double wave(double period) {
    return Math.sin(2 * Math.PI * seconds / period + 2 * number);
  }

  private String name(String what) {
    return "CH-" + number + " " + what;
  }
}
