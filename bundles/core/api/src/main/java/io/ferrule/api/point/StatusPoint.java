package io.ferrule.api.point;

/**
 * The status points that every device has. The point database calculates them. No table may use
 * their names.
 */
public enum StatusPoint {
  ONLINE("online", ValueType.BOOL, "", "The device answers"),
  TIMEOUT("timeout", ValueType.BOOL, "", "No reply yet, or none for a long time"),
  FAIL_RATE("fail-rate", ValueType.REAL, "%", "Share of recent requests that got no reply"),
  UPDATE_DELAY("update-delay", ValueType.REAL, "s", "How far recent polls ran behind time");

  private final String pointName;
  private final ValueType type;
  private final String unit;
  private final String description;

  StatusPoint(String pointName, ValueType type, String unit, String description) {
    this.pointName = pointName;
    this.type = type;
    this.unit = unit;
    this.description = description;
  }

  public PointInfo info() {
    return PointInfo.readOnly(pointName, type, "", unit, description);
  }
}
