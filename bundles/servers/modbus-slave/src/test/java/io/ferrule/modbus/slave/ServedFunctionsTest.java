package io.ferrule.modbus.slave;

import static io.ferrule.modbus.slave.ModbusSlaveRig.rtu;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ferrule.modbus.slave.settings.ServedFunctions;
import io.ferrule.testkit.FakeChannel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ServedFunctionsTest {
  private static final String TABLE =
      "point,address,type,access\nd/a,holding:0,uint16,rw\nd/c,coil:0,bool,rw";

  private final ModbusSlaveRig rig = new ModbusSlaveRig();

  @ParameterizedTest
  @CsvSource({
    "0F 0000 0001 01 01, 8F 01",
    "17 0000 0001 0000 0001 02 0005, 97 01",
    "06 0000 0005, 86 01",
    "01 0000 0001, 81 01",
    "03 0000 0001, 03 02 12 34"
  })
  void onlyListedFunctionsAreServed(String request, String reply) {
    assertThat(rig.serve(TABLE, "functions=2, 03,5,16").ask(request)).isEqualTo(reply);
    assertThat(rig.written()).isEmpty();
  }

  @Test
  void aSilentSlaveIgnoresOtherFunctionsAlsoInABroadcast() {
    FakeChannel line = rig.ports.serial("line");
    rig.serve(TABLE, "functions=5", "errors=silent");
    assertThat(rig.exchange(line, rtu("01 0F 0000 0001 01 01"))).isEmpty();
    assertThat(rig.exchange(line, rtu("00 0F 0000 0001 01 01"))).isEmpty();
    assertThat(rig.written()).isEmpty();
    rig.exchange(line, rtu("00 05 0000 FF00"));
    assertThat(rig.written()).containsExactly("d/c=true");
  }

  @ParameterizedTest
  @ValueSource(strings = {"7", "3,", "0x10", "3 4", "99999999999"})
  void aBadListNamesTheCodes(String text) {
    assertThatThrownBy(() -> ServedFunctions.parse(text)).hasMessageContaining("15, 16, 22");
  }
}
