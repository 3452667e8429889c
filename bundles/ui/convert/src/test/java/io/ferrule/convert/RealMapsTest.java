package io.ferrule.convert;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.point.Access;
import io.ferrule.testkit.NeedsOutsideFiles;
import io.ferrule.testkit.OutsideFiles;
import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;

/** Makers' and other programs' register maps, unedited. */
class RealMapsTest {
  private static String table(OutsideFiles outside, String name, String options, String... asked)
      throws IOException {
    byte[] file = Files.readAllBytes(outside.path("maps/" + name));
    assertThat(Sheets.asked(Sheets.convert(file, ""))).containsExactlyInAnyOrder(asked);
    return Sheets.table(Sheets.convert(file, options));
  }

  @Test
  @NeedsOutsideFiles
  void victronsFactorDividesAndItsStringsCountRegisters(OutsideFiles outside) throws Exception {
    String table =
        table(
            outside,
            "victron.xlsx",
            "addresses=wire area=holding factor=divides order=ABCD",
            "addresses",
            "area",
            "factor",
            "order");
    assertThat(Sheets.reading(Sheets.rowAt(table, "holding:259"), "1400")).isEqualTo("51.2 V");
    assertThat(Sheets.rowAt(table, "holding:259").name()).startsWith("Battery voltage");
    assertThat(Sheets.rowAt(table, "holding:800").conversion().type()).hasToString("string(12)");
    assertThat(Sheets.rows(table))
        .hasSizeGreaterThan(900)
        .allMatch(row -> row.access() == Access.READ);
  }

  @Test
  @NeedsOutsideFiles
  void theSdm120sFunctionGivesTheAreaAndItsDecimalsDoNotScale(OutsideFiles outside)
      throws Exception {
    String table = table(outside, "eastron-sdm120.csv", "order=ABCD", "order");
    assertThat(Sheets.reading(Sheets.rowAt(table, "input:6"), "40a80000")).isEqualTo("5.25 A");
    assertThat(Sheets.rowAt(table, "holding:10").name()).isEqualTo("Relay Pulse Width");
  }

  @Test
  @NeedsOutsideFiles
  void solisHasWireAddressesAndFactorsInItsUnits(OutsideFiles outside) throws Exception {
    String table = table(outside, "solis.csv", "addresses=wire order=ABCD", "addresses", "order");
    assertThat(Sheets.reading(Sheets.rowAt(table, "input:33029"), "00010002"))
        .isEqualTo("65538 kWh");
    assertThat(Sheets.reading(Sheets.rowAt(table, "input:33035"), "007b")).isEqualTo("12.3 kWh");
    assertThat(Sheets.rowAt(table, "discrete:12501").name()).isEqualTo("No grid");
  }

  @Test
  @NeedsOutsideFiles
  void goodweHasDecimalCommasAndLengthsInRegisters(OutsideFiles outside) throws Exception {
    String table =
        table(
            outside,
            "goodwe.tsv",
            "addresses=wire area=holding factor=multiplies order=ABCD",
            "addresses",
            "area",
            "factor",
            "order");
    assertThat(Sheets.reading(Sheets.rowAt(table, "holding:35103"), "0d81")).isEqualTo("345.7 V");
    assertThat(Sheets.rowAt(table, "holding:35119").conversion().type()).hasToString("uint32");
    assertThat(Sheets.rows(table)).hasSize(167);
  }

  @Test
  @NeedsOutsideFiles
  void theSdm630HasTrueReferences(OutsideFiles outside) throws Exception {
    String table =
        table(outside, "eastron-sdm630.tsv", "addresses=references", "addresses", "area");
    assertThat(Sheets.reading(Sheets.rowAt(table, "input:0"), "43668000")).isEqualTo("230.5 V");
    assertThat(Sheets.rows(table)).hasSize(85);
  }

  @Test
  @NeedsOutsideFiles
  void kepwaresTagsAreWritableOnlyOnRequest(OutsideFiles outside) throws Exception {
    assertThat(table(outside, "kepware.csv", "addresses=references", "addresses", "area"))
        .contains("\nTag1,holding:0,uint16,100ms\n");
    assertThat(
            table(
                outside, "kepware.csv", "addresses=references writable=true", "addresses", "area"))
        .contains("\nTag1,holding:0,uint16,rw,100ms\n");
  }

  @Test
  @NeedsOutsideFiles
  void srneHasHexRangesAndTwoValuesInARegister(OutsideFiles outside) throws Exception {
    String table =
        table(
            outside,
            "srne.csv",
            "area=holding type=blank=uint16 order=ABCD first-byte=high",
            "area",
            "type",
            "order",
            "first-byte");
    assertThat(Sheets.reading(Sheets.rowAt(table, "holding:280"), "00010002"))
        .isEqualTo("65538 AH");
    assertThat(Sheets.reading(Sheets.rowAt(table, "holding:256"), "0055")).isEqualTo("85");
    assertThat(Sheets.reading(Sheets.rowAt(table, "holding:259"), "8519")).isEqualTo("-5 C");
  }

  @Test
  @NeedsOutsideFiles
  void aSunSpecModelTakesItsPowersOfTenFromOtherRows(OutsideFiles outside) throws Exception {
    String table = table(outside, "sunspec-103.csv", "start=40070", "start");
    assertThat(table)
        .contains("\nW,holding:40084,int16,,W_SF,W,0x8000,", "\nW_SF,holding:40085,int16,");
    assertThat(table(outside, "sunspec-103.csv", "addresses=wire", "start"))
        .contains("\nW,holding:14,");
  }
}
