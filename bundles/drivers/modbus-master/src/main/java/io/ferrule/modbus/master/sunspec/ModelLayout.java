package io.ferrule.modbus.master.sunspec;

import java.util.ArrayList;
import java.util.List;

/** The points of one SunSpec model, added in the order of their registers. */
final class ModelLayout {
  /**
   * One point of a model.
   *
   * @param offset in registers, from the one after the model's length
   * @param exponent the name of its scale factor; may be empty
   */
  record ModelPoint(
      String name,
      int offset,
      SunSpecType type,
      String unit,
      String exponent,
      String states,
      String description) {}

  private final String name;
  private final boolean floats;
  private final List<ModelPoint> points = new ArrayList<>();
  private int length;

  /** With {@code floats}, each measurement is a float32 and there are no scale factors. */
  ModelLayout(String name, boolean floats) {
    this.name = name;
    this.floats = floats;
  }

  /** What the names of its rows begin with. */
  String name() {
    return name;
  }

  List<ModelPoint> points() {
    return points;
  }

  int length() {
    return length;
  }

  void plain(String point, SunSpecType type, String description) {
    add(new ModelPoint(point, length, type, "", "", "", description));
  }

  void state(String point, String states, String description) {
    add(new ModelPoint(point, length, SunSpecType.UINT16, "", "", states, description));
  }

  void measurement(
      String point, SunSpecType type, String unit, String exponent, String description) {
    add(
        new ModelPoint(
            point,
            length,
            floats ? SunSpecType.FLOAT32 : type,
            unit,
            floats ? "" : exponent,
            "",
            description));
  }

  void scaleFactor(String point) {
    if (!floats) {
      plain(point, SunSpecType.INT16, "Power of ten");
    }
  }

  private void add(ModelPoint point) {
    points.add(point);
    length += point.type().registers;
  }
}
