package io.ferrule.modbus.master;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.config.PlannedRead;
import io.ferrule.api.point.WriteResult;
import io.ferrule.testkit.TestSettings;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The keys {@code addresses} and {@code register.bits}. */
class RegisterNumberingTest {
  private final ModbusMasterRig rig = new ModbusMasterRig();
  private final ScriptedSlave slave = rig.slave;

  @ParameterizedTest
  @CsvSource({
    "references, 0, 40084, 0300530001",
    "holding, 0, 40084, 039C940001",
    "holding, 0, 35103, 03891F0001",
    "holding, 1, 35103, 03891E0001",
    "input, 0, 0x10, 0400100001",
    "input, 0, 7, 0400070001",
    "input, 0, holding:7, 0300070001"
  })
  void aBareNumberFollowsTheKey(String addresses, int base, String address, String request) {
    rig.add(1, "p," + address + ",uint16", "addresses=" + addresses, "base=" + base).read("p");
    assertThat(slave.asked()).containsExactly(request);
  }

  @Test
  void exception02OnAReferenceNamesTheKey() {
    slave.missing.addAll(List.of(5102, 7));
    slave.instead = request -> request.startsWith("06") ? "8602" : null;
    rig.add(1, "p,35103,uint16\nq,holding:7,uint16\nw,40084,uint16,w");
    assertThat(rig.read("p"))
        .endsWith(
            "the reference 35103 means input:5102; if 35103 is the register's address, set addresses = holding or input");
    assertThat(rig.read("q")).contains("exception 02").doesNotContain("addresses =");
    assertThat(rig.write("w", 1).reason()).contains("40084 means holding:83");
  }

  @Test
  void aNumberThatIsNoUsableReferenceNamesTheKeyToo() {
    TestSettings settings =
        new TestSettings("m", "port=field")
            .withTable("name,address,type,access\na,35103,uint16,rw\nb,50001,uint16,r\n");
    rig.driver.plan(settings);
    assertThat(settings.problems()).hasSize(2).allMatch(text -> text.contains("set addresses ="));
  }

  @Test
  void anEnronRegisterHoldsFourBytesAndItsShortRegistersTwo() {
    slave.instead =
        Map.of(
                "031B590002",
                "0308 42F6E979 3FC00000",
                "030BB90001",
                "0302 FFFE",
                "0313890001",
                "0304 00100007")
            ::get;
    rig.add(
        1,
        "f,holding:7001,float32,r,2\nshort,holding:3001,int16\nlow,holding:5001,uint32,r,,0-15\nflag,holding:5001,bool,r,,20",
        "register.bits=32");
    assertThat(rig.read("f[0]", "f[1]", "short", "low", "flag")).isEqualTo("123.456 1.5 -2 7 true");
  }

  @Test
  void anEnronRegisterIsWrittenWithFunction16AndKeepsItsOtherBits() {
    slave.instead =
        request -> request.startsWith("10") ? request.substring(0, 10) : "0304 12345678";
    rig.add(1, "n,holding:5001,uint32,w\nflag,holding:5002,bool,w,,31", "register.bits=32");
    assertThat(rig.write("n", 0x01020304)).isEqualTo(WriteResult.CONFIRMED);
    assertThat(rig.write("flag", 1)).isEqualTo(WriteResult.CONFIRMED);
    assertThat(slave.asked())
        .containsExactly("10138900010401020304", "03138A0001", "10138A00010492345678");
  }

  @Test
  void aReadHoldsAtMost62EnronRegisters() {
    rig.add(1, "f,holding:7001,float32,r,70", "register.bits=32");
    assertThat(rig.driver.reads("m1"))
        .extracting(PlannedRead::request)
        .containsExactly("holding:7001-7062", "holding:7063-7070");
  }
}
