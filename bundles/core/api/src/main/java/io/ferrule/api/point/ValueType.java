package io.ferrule.api.point;

/** The sort of value that a point has once scaled, whatever its form on the wire. */
public enum ValueType {
  BOOL,
  INTEGER,
  REAL,
  TEXT
}
