package io.ferrule.modbus.master.sunspec;

import static io.ferrule.modbus.master.sunspec.SunSpecType.ACC32;
import static io.ferrule.modbus.master.sunspec.SunSpecType.INT16;
import static io.ferrule.modbus.master.sunspec.SunSpecType.STRING16;
import static io.ferrule.modbus.master.sunspec.SunSpecType.STRING32;
import static io.ferrule.modbus.master.sunspec.SunSpecType.UINT16;
import static io.ferrule.modbus.master.sunspec.SunSpecType.UINT32;

import java.util.List;
import java.util.Optional;

/**
 * The models that discovery knows. The order, types and names of their points are those of the
 * SunSpec Alliance's model definitions. The single-, split- and three-phase forms of a model have
 * the same registers.
 */
final class SunSpecModels {
  static final int COMMON = 1;
  static final int MOST_MODULES = 64;

  private static final int MPPT_FIXED_LENGTH = 8;
  private static final int MODULE_LENGTH = 20;
  private static final List<String> PHASES = List.of("A", "B", "C");
  private static final List<String> PHASE_PAIRS = List.of("AB", "BC", "CA");
  private static final String STATES =
      "Off|Sleeping|Starting|Tracking|Throttled|Shutting down|Fault|Standby";

  private SunSpecModels() {}

  /** The layout of a model that the device says has this length; empty if it is not known. */
  static Optional<ModelLayout> layout(int id, int length) {
    return Optional.ofNullable(
        switch (id) {
          case COMMON -> common();
          case 101, 102, 103 -> inverter(false);
          case 111, 112, 113 -> inverter(true);
          case 160 -> mppt(Math.min(MOST_MODULES, (length - MPPT_FIXED_LENGTH) / MODULE_LENGTH));
          case 201, 202, 203, 204 -> meter(false);
          case 211, 212, 213, 214 -> meter(true);
          default -> null;
        });
  }

  private static ModelLayout common() {
    ModelLayout model = new ModelLayout("common", false);
    model.plain("Mn", STRING32, "Manufacturer");
    model.plain("Md", STRING32, "Model");
    model.plain("Opt", STRING16, "Options");
    model.plain("Vr", STRING16, "Version");
    model.plain("SN", STRING32, "Serial number");
    model.plain("DA", UINT16, "Modbus unit");
    return model;
  }

  private static ModelLayout inverter(boolean floats) {
    ModelLayout model = new ModelLayout("inverter", floats);
    phases(model, "A", "ph", UINT16, "A", "A_SF", "Current");
    model.scaleFactor("A_SF");
    PHASE_PAIRS.forEach(
        pair -> model.measurement("PPVph" + pair, UINT16, "V", "V_SF", "Voltage " + pair));
    PHASES.forEach(
        phase -> model.measurement("PhVph" + phase, UINT16, "V", "V_SF", "Voltage " + phase + "N"));
    model.scaleFactor("V_SF");
    single(model, "W", INT16, "W", "Active power");
    single(model, "Hz", UINT16, "Hz", "Frequency");
    single(model, "VA", INT16, "VA", "Apparent power");
    single(model, "VAr", INT16, "var", "Reactive power");
    single(model, "PF", INT16, "%", "Power factor");
    single(model, "WH", ACC32, "Wh", "Energy produced");
    single(model, "DCA", UINT16, "A", "DC current");
    single(model, "DCV", UINT16, "V", "DC voltage");
    single(model, "DCW", INT16, "W", "DC power");
    model.measurement("TmpCab", INT16, "°C", "Tmp_SF", "Temperature of the cabinet");
    model.measurement("TmpSnk", INT16, "°C", "Tmp_SF", "Temperature of the heat sink");
    model.measurement("TmpTrns", INT16, "°C", "Tmp_SF", "Temperature of the transformer");
    model.measurement("TmpOt", INT16, "°C", "Tmp_SF", "Another temperature");
    model.scaleFactor("Tmp_SF");
    model.state("St", STATES, "State");
    model.plain("StVnd", UINT16, "The maker's own state");
    model.plain("Evt1", UINT32, "Event bits 1");
    model.plain("Evt2", UINT32, "Event bits 2");
    for (int word = 1; word <= 4; word++) {
      model.plain("EvtVnd" + word, UINT32, "The maker's own event bits " + word);
    }
    return model;
  }

  private static ModelLayout mppt(int modules) {
    ModelLayout model = new ModelLayout("mppt", false);
    List.of("DCA_SF", "DCV_SF", "DCW_SF", "DCWH_SF").forEach(model::scaleFactor);
    model.plain("Evt", UINT32, "Event bits");
    model.plain("N", UINT16, "Number of inputs");
    model.plain("TmsPer", UINT16, "Period of the time stamps");
    for (int module = 1; module <= modules; module++) {
      String of = " of input " + module;
      model.plain(module + ".ID", UINT16, "Number" + of);
      model.plain(module + ".IDStr", STRING16, "Name" + of);
      model.measurement(module + ".DCA", UINT16, "A", "DCA_SF", "Current" + of);
      model.measurement(module + ".DCV", UINT16, "V", "DCV_SF", "Voltage" + of);
      model.measurement(module + ".DCW", UINT16, "W", "DCW_SF", "Power" + of);
      model.measurement(module + ".DCWH", ACC32, "Wh", "DCWH_SF", "Energy" + of);
      model.measurement(module + ".Tms", UINT32, "s", "", "Time stamp" + of);
      model.measurement(module + ".Tmp", INT16, "°C", "", "Temperature" + of);
      model.state(module + ".DCSt", STATES + "|Test|Reserved", "State" + of);
      model.plain(module + ".DCEvt", UINT32, "Event bits" + of);
    }
    return model;
  }

  private static ModelLayout meter(boolean floats) {
    ModelLayout model = new ModelLayout("meter", floats);
    phasesAndFactor(model, "A", "A", "Current");
    phases(model, "PhV", "ph", INT16, "V", "V_SF", "Voltage to neutral");
    model.measurement("PPV", INT16, "V", "V_SF", "Voltage between phases");
    PHASE_PAIRS.forEach(
        pair -> model.measurement("PPVph" + pair, INT16, "V", "V_SF", "Voltage " + pair));
    model.scaleFactor("V_SF");
    single(model, "Hz", INT16, "Hz", "Frequency");
    phasesAndFactor(model, "W", "W", "Active power");
    phasesAndFactor(model, "VA", "VA", "Apparent power");
    phasesAndFactor(model, "VAR", "var", "Reactive power");
    phasesAndFactor(model, "PF", floats ? "" : "%", "Power factor");
    energies(model, "TotWh", "Wh", "Active energy", List.of("Exp", "Imp"));
    energies(model, "TotVAh", "VAh", "Apparent energy", List.of("Exp", "Imp"));
    energies(
        model, "TotVArh", "varh", "Reactive energy", List.of("ImpQ1", "ImpQ2", "ExpQ3", "ExpQ4"));
    model.plain("Evt", UINT32, "Event bits");
    return model;
  }

  /** One value, followed by its own scale factor. */
  private static void single(
      ModelLayout model, String name, SunSpecType type, String unit, String description) {
    model.measurement(name, type, unit, name + "_SF", description);
    model.scaleFactor(name + "_SF");
  }

  /** A total or an average, followed by the value of each phase. */
  private static void phases(
      ModelLayout model,
      String name,
      String infix,
      SunSpecType type,
      String unit,
      String exponent,
      String description) {
    model.measurement(name, type, unit, exponent, description);
    for (String phase : PHASES) {
      model.measurement(
          name + infix + phase, type, unit, exponent, description + " of phase " + phase);
    }
  }

  private static void phasesAndFactor(
      ModelLayout model, String name, String unit, String description) {
    phases(model, name, "ph", INT16, unit, name + "_SF", description);
    model.scaleFactor(name + "_SF");
  }

  private static void energies(
      ModelLayout model, String name, String unit, String description, List<String> directions) {
    for (String direction : directions) {
      String words =
          direction
              .replace("Exp", " exported")
              .replace("Imp", " imported")
              .replace("Q", " in quadrant ");
      phases(model, name + direction, "Ph", ACC32, unit, name + "_SF", description + words);
    }
    model.scaleFactor(name + "_SF");
  }
}
