package io.ferrule.mapping.csv;

import java.util.Optional;

/** Columns of makers' sheets that change what a row means, but that a table does not read. */
final class MakersTitles {
  private MakersTitles() {}

  /** What is read without the column, and what to do. The title comes as a key. */
  static Optional<String> consequence(String key) {
    if (key.matches(
        "gain|divisor|divider|resolution|coefficient|ratio|sf|decimals|decimalplaces|precision")) {
      return Optional.of(
          "only the column scale scales a value; put the number to multiply by there");
    }
    if (key.matches("(is|un)?signed|sign|signedunsigned")) {
      return Optional.of("only the type says whether a value is signed; use int16 or uint16 there");
    }
    if (key.matches("(word|byte|register)?swap(ped)?(words?|bytes?)?|(little|big|mixed)endian")) {
      return Optional.of(
          "values are read high word first, unless the column order says CDAB or the like");
    }
    if (key.matches(
        "(modbus)?(function|func)(code)?|fc|area|(register|reg|modbus)(type|area|table)")) {
      return Optional.of(
          "only the address says where a value is read; for Modbus, write input:N or holding:N there");
    }
    if (key.matches("len|length|size|quantity|qty|words|registers|(number|no)ofregisters")) {
      return Optional.of("only the type says how long a value is; use uint32 or string(N) there");
    }
    return Optional.empty();
  }
}
