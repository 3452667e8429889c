package io.ferrule.mapping.codec;

/** How the bits of a data type are interpreted. */
public enum TypeFamily {
  BOOL,
  SIGNED,
  UNSIGNED,
  BCD,
  SIGN_MAGNITUDE,
  FLOAT,
  TEXT
}
