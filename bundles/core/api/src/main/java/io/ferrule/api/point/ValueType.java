package io.ferrule.api.point;

/** The type of a point's value after scaling, whatever its form on the wire. */
public enum ValueType {
  BOOL,
  INTEGER,
  REAL,
  TEXT
}
