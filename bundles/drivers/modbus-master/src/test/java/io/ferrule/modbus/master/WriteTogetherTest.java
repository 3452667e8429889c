package io.ferrule.modbus.master;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.point.Value;
import io.ferrule.api.point.Write;
import io.ferrule.api.point.WriteResult;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WriteTogetherTest {
  private static final String ROWS =
      """
      a,holding:0,uint16,w,,,,,,on-change
      b,holding:1,uint32,w,,,,,,on-change
      far,holding:9,uint16,w,,,,,,on-change
      hour,holding:3,uint8,w,,8-15
      minute,holding:3,uint8,w,,0-7
      c,coil:0,bool,w,10
      many,holding:100,uint16,w,124
      """;

  private final ModbusMasterRig rig = new ModbusMasterRig();

  @ParameterizedTest
  @CsvSource({
    "a=1 b=2, 100000000306000100000002",
    "far=5 b=2 a=1, 0600090005 100000000306000100000002",
    "hour=12 minute=30, 0600030C1E",
    "b=2 hour=12 minute=30, 100001000306000000020C1E",
    "b=2 hour=12, 100001000306000000020CEB",
    "c[0]=1 c[1]=0 c[2]=1, 0F000000030105",
    "a=1 b=2 a=3, 0600000001 10000100020400000002 0600000003"
  })
  void adjacentPointsGoOutAsOneRequest(String values, String requests) {
    rig.add(1, ROWS, "write.together=true");
    assertThat(write(values)).isEqualTo(WriteResult.CONFIRMED);
    assertThat(String.join(" ", rig.slave.writes())).isEqualTo(requests);
  }

  @Test
  void withoutTheKeyEachPointHasItsOwnRequest() {
    rig.add(1, ROWS);
    write("a=1 b=2");
    assertThat(rig.slave.writes()).containsExactly("0600000001", "10000100020400000002");
  }

  @Test
  void anUnchangedValueIsLeftOutOnlyWithItsWholeRequest() {
    rig.add(1, ROWS, "write.together=true");
    write("a=1 b=2 far=5");
    rig.slave.asked();
    write("a=1 b=3 far=5");
    write("a=1 b=3 far=5");
    assertThat(rig.slave.writes()).containsExactly("100000000306000100000003");
  }

  @Test
  void oneBadValueStopsThemAll() {
    rig.add(1, ROWS, "write.together=true");
    assertThat(write("a=1 b=-1").outcome()).isEqualTo(WriteResult.Outcome.BAD_VALUE);
    assertThat(rig.slave.writes()).isEmpty();
  }

  @Test
  void aRequestHoldsAtMost123Registers() {
    rig.add(1, ROWS, "write.together=true");
    write(
        IntStream.range(0, 124)
            .mapToObj(i -> "many[" + i + "]=0")
            .collect(Collectors.joining(" ")));
    assertThat(rig.slave.writes())
        .containsExactly("100064007BF6" + "0000".repeat(123), "0600DF0000");
  }

  private WriteResult write(String values) {
    return rig.writeTo(
        1,
        Stream.of(values.split(" "))
            .map(each -> each.split("=", 2))
            .map(each -> new Write(each[0], Value.of(Long.parseLong(each[1]))))
            .toArray(Write[]::new));
  }
}
