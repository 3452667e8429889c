package io.ferrule.modbus.slave;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.config.ServedPoint;
import io.ferrule.testkit.FakePoints;
import io.ferrule.testkit.FakePorts;
import io.ferrule.testkit.Metatypes;
import io.ferrule.testkit.TestSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModbusSlavePlanTest {
  private final ModbusSlaveComponent slaves =
      new ModbusSlaveComponent(new FakePorts(), new FakePoints());

  @Test
  void theMetatypeHasEveryKey() {
    Metatypes.assertDescribes(
        slaves, new TestSettings("s", "port=p").withTable(ModbusSlaveRig.TABLE));
  }

  @Test
  void servedAddressesAreShownFromTheBase() {
    ModbusSlavePlan plan =
        new TestSettings("s", "port=p", "base=1")
            .withTable("point,address,type,count\nd/x,30001,float32,2")
            .planWith(slaves);
    assertThat(plan.served()).map(ServedPoint::address).containsExactly("input:1", "input:3");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "d/y,holding:1,uint16,,, | d/y at holding:1 overlaps d/x at holding:0-1 on line 2",
        "d/y,holding:0,uint16,w,,2 | overlaps d/x",
        "d/y,holding:9,bool,,3, | d/y at holding:9 overlaps d/z at holding:9 on line 3",
        "d/y,coil:0,uint16,,, | coil:0 is one bit",
        "d/y,input:0,uint16,rw,, | cannot write to input:0; use holding:N",
        "d/y,holding:65535,float32,,, | past the last address",
        "d/y,coil:65535,bool,,,2 | past the last address",
        "d/y,17,uint16,,, | could mean"
      })
  void aBadRowIsNamedOnce(String row, String cause) {
    TestSettings settings =
        new TestSettings("s", "port=p")
            .withTable(
                """
                point,address,type,access,bit,count
                d/x,holding:0,float32,rw,,
                d/z,holding:9,uint8,,0-3,
                """
                    + row);
    slaves.plan(settings);
    assertThat(settings.problems()).singleElement().asString().contains("s.csv:4: ", cause);
  }

  @ParameterizedTest
  @CsvSource({"unit,248", "base,2", "bad,zero", "turnaround,3", "confirm,no", "framing,udp"})
  void aBadKeyIsNamed(String key, String value) {
    TestSettings settings =
        new TestSettings("s", "port=p", key + "=" + value).withTable(ModbusSlaveRig.TABLE);
    slaves.plan(settings);
    assertThat(settings.problems()).singleElement().asString().contains(key + ": expected");
  }
}
