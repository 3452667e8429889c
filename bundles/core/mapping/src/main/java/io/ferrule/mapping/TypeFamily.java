package io.ferrule.mapping;

/** How the bits of a data type are interpreted. */
enum TypeFamily {
  BOOL,
  SIGNED,
  UNSIGNED,
  BCD,
  SIGN_MAGNITUDE,
  FLOAT,
  TEXT
}
