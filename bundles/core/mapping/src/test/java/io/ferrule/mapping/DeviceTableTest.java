package io.ferrule.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.point.Access;
import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.ValueType;
import io.ferrule.testkit.TestSettings;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DeviceTableTest {
  private static final String HEADER = "name,address,type\n";

  @Test
  void everyColumnReachesItsPoint() {
    DeviceRow<Integer> row =
        TestTables.rows(
                """
                Description,INTERVAL,max,min,unit,offset,scale,order,access,write,type,address,name
                Supply setpoint,2s,30,5,°C,-40,0.1,BADC,rw,on-change,int16,7,setpoint
                """)
            .get(0);
    assertThat(row.info())
        .isEqualTo(
            new PointInfo(
                "setpoint",
                ValueType.REAL,
                Access.READ_WRITE,
                "7",
                "int16 BADC x0.1 -40",
                "°C",
                "Supply setpoint",
                new BigDecimal("5"),
                new BigDecimal("30"),
                List.of()));
    assertThat(row.interval()).contains(new Interval(Optional.of(Duration.ofSeconds(2))));
    assertThat(row.writeLimit().onChange()).isTrue();
    assertThat(row.line()).isEqualTo(2);
  }

  @Test
  void aPointIsReadOnlyUnlessItsRowSaysOtherwise() {
    assertThat(TestTables.row("int16").access()).isEqualTo(Access.READ);
    assertThat(TestTables.row("int16", "access=R/W").access()).isEqualTo(Access.READ_WRITE);
    assertThat(TestTables.problem("int16", "access=yes")).contains("expected r, rw or w");
  }

  @Test
  void anApostropheThatGuardsAFormulaIsNoPartOfTheCell() {
    assertThat(TestTables.rows(HEADER + "'=A1,1,int16\n''@b,2,int16\n'c,3,int16\n"))
        .extracting(row -> row.info().name())
        .containsExactly("=A1", "'@b", "'c");
  }

  @Test
  void headersHaveSynonyms() {
    PointInfo info =
        TestTables.rows(
                "Tag Name,Register,Data Type,R/W,Word Order,Multiplier,Units,Comment,No reading\np,3,float,RW,CDAB,2,kW,Power,-1\n")
            .get(0)
            .info();
    assertThat(
            List.of(info.name(), info.address(), info.encoding(), info.unit(), info.description()))
        .containsExactly("p", "3", "float32 CDAB x2, missing -1", "kW", "Power");
  }

  @Test
  void anUnknownColumnIsAWarningAndTwoForOneThingAreAnError() {
    assertThat(TestTables.problems("name,address,type,colour\np,1,int16,red\n"))
        .singleElement()
        .asString()
        .contains("warning", "\"colour\" is not known");
    assertThat(TestTables.problems("name,address,type,factor,multiplier\np,1,int16,1,2\n"))
        .singleElement()
        .asString()
        .contains("both give the scale")
        .doesNotContain("warning");
  }

  @Test
  void aCountRepeatsARowOverConsecutiveAddresses() {
    assertThat(TestTables.rows("name,address,type,count\nv,10,float32,3\n"))
        .extracting(row -> row.name() + "@" + row.address())
        .containsExactly("v[0]@10", "v[1]@12", "v[2]@14");
    assertThat(TestTables.problems("name,address,type,count\nv,999999,int16,2\n"))
        .containsExactly("t.csv:2: column count: runs past the last register");
  }

  @Test
  void limitsMoveInwardsSoThatNoWriteIsRoundedPastThem() {
    PointInfo info =
        TestTables.row("int16", "access=rw", "scale=0.5", "min=0.1", "max=99999").info();
    assertThat(info.min()).isEqualByComparingTo("0.5");
    assertThat(info.max()).isEqualByComparingTo("16383.5");
    assertThat(TestTables.problem("int16", "min=5", "max=1")).contains("5 is above the max, 1");
    assertThat(TestTables.problem("uint8", "access=w", "min=300"))
        .contains("leave no value to write");
  }

  @Test
  void everyFaultIsNamedWithItsLineAndColumn() {
    assertThat(
            TestTables.problems(
                """
                name,address,type,order,scale,bit
                a,1,int16
                a,2,int16
                # a comment

                online,3,bool
                b,,int16
                c,5,float32,swapped
                d,6,int16,,0
                e,7,bool,,,16
                f,8,float32,,,1
                g,9,int16,,0,1,2
                """))
        .satisfiesExactly(
            text ->
                assertThat(text).isEqualTo("t.csv:3: column name: \"a\" is already used in line 2"),
            text ->
                assertThat(text)
                    .startsWith("t.csv:6: column name: every device has a point online"),
            text -> assertThat(text).startsWith("t.csv:7: column address: is empty"),
            text -> assertThat(text).startsWith("t.csv:8: column order: expected ABCD"),
            text -> assertThat(text).startsWith("t.csv:9: column scale: a scale of 0"),
            text -> assertThat(text).startsWith("t.csv:10: column bit: this address has bits 0-15"),
            text ->
                assertThat(text)
                    .startsWith("t.csv:11: column bit: a float32 cannot have a bit column"),
            text ->
                assertThat(text).startsWith("t.csv:12: \"2\" is beyond the header's last column"));
  }

  @Test
  void aProtocolMayHaveColumnsOfItsOwn() {
    RegisterSyntax paged =
        new RegisterSyntax() {
          @Override
          public Set<String> columns() {
            return Set.of("page");
          }

          @Override
          public Integer withColumns(Integer address, Cells cells) throws BadInput {
            return address + 1000 * cells.optional("page", Parsers.integer(0, 9)).orElse(0);
          }
        };
    TestSettings settings =
        new TestSettings("t").withTable("name,address,type,Page\na,1,int16,2\nb,1,int16,x\n");
    assertThat(DeviceTable.read(settings, paged)).extracting(Row::address).containsExactly(2001);
    assertThat(settings.problems())
        .singleElement()
        .asString()
        .startsWith("t.csv:3: column page: expected");
  }

  @Test
  void aHundredThousandRowsAreRead() {
    StringBuilder csv = new StringBuilder(HEADER);
    IntStream.range(0, 100_000)
        .forEach(n -> csv.append('p').append(n).append(',').append(n).append(",int16\n"));
    List<DeviceRow<Integer>> rows = TestTables.rows(csv.toString());
    assertThat(rows).hasSize(100_000);
    assertThat(rows.get(99_999).name()).isEqualTo("p99999");
  }

  @Test
  void readingStopsAtTheFirstRowBeyondTheLimit() {
    assertThat(
            TestTables.problems("name,address,type,count\na,0,int16,1\nb,1,int16,200000\nc,x,y\n"))
        .containsExactly("t.csv:3: the table has more than 200000 points; split it");
  }

  @Test
  void otherLimitsAreStated() {
    assertThat(TestTables.problems(HEADER + "x".repeat(20_000)))
        .containsExactly("t.csv:2: the row is longer than 16384 characters");
    assertThat(TestTables.problems("name,address,type" + ",x".repeat(60) + "\n"))
        .hasSize(51)
        .last()
        .asString()
        .contains("only 50 are shown");
  }

  @Test
  void aRowThatOnlyLooksLikeACommentIsNamed() {
    String table =
        """
        name,address,type
        #1 pump,1,int16
        "# of starts",2,int16
        #spare,3,int16
        # 4th floor,4,int16
        #5 is on order, ask the maker
        fan,6,int16
        """;
    assertThat(TestTables.problems(table))
        .satisfiesExactly(
            first -> assertThat(first).contains(":2: warning: ", "write '#1 pump"),
            second -> assertThat(second).contains(":3: warning: ", "write '# of starts"));
  }

  @Test
  void anApostropheLetsANameBeginWithAHash() {
    assertThat(TestTables.rows(HEADER + "'#1 pump,1,int16\n").get(0).name()).isEqualTo("#1 pump");
  }
}
