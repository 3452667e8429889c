package io.ferrule.modbus;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.point.Value;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.Conversion;
import io.ferrule.mapping.DeviceRow;
import io.ferrule.mapping.DeviceTable;
import io.ferrule.testkit.FuzzTarget;
import io.ferrule.testkit.TestSettings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Every common column and saved form of a table; each row that is accepted can convert values. */
class TablesFuzz implements FuzzTarget {
  private static final List<String> TABLES =
      List.of(
          "name,address,type,order,scale,offset,min,max,access\na,40001,int48,CDAB,0.1,-4e2,1,9,rw",
          "name,address,type,missing,states\na,input:1,uint16,0x8000|7..9,0=Off|1=On|16=Tripped",
          "name,address,type,bit,count,write,access\na,holding:1,signmag16,8..15,3,on-change,rw",
          "name,address,type,decode,encode,access\n"
              + "a,holding:1,uint32,\"signed(raw>>16,16)*10^(raw&3)\",floor(value/7)<<2|value%4,rw",
          "name,address,type,decode\na,input:1,real,\"if(x<3||!x,fault(),sqrt(ln(exp(x))))\"",
          "sep=;\r\nPlant\r\nTag;Register;Data type;Factor;UoM\r\n# no\r\n'=a;30001;bcd32;1.000,5;°C");

  @Override
  public List<byte[]> seeds() {
    List<byte[]> seeds = new ArrayList<>();
    TABLES.forEach(table -> seeds.add(table.getBytes(UTF_8)));
    seeds.add(TABLES.get(0).replace(',', '\t').getBytes(UTF_16));
    seeds.forEach(seed -> assertThat(rows(seed)).as(new String(seed, UTF_8)).isNotEmpty());
    return seeds;
  }

  @Override
  public void take(byte[] input) {
    rows(input).stream()
        .limit(4)
        .forEach(
            row -> {
              row.info();
              for (int fill : new int[] {0, 1, 0x7F, 0x80, 0xFF}) {
                convert(row.conversion(), fill);
              }
            });
  }

  private static List<DeviceRow<Address>> rows(byte[] table) {
    return DeviceTable.read(new TestSettings("t").withTable(table), new ModbusSyntax(0));
  }

  private static void convert(Conversion conversion, int fill) {
    byte[] bytes = new byte[conversion.size()];
    Arrays.fill(bytes, (byte) fill);
    try {
      Value value = conversion.decode(bytes, 0);
      conversion.encode(value, bytes, 0);
    } catch (BadInput refused) {
      assertThat(refused.getMessage()).isNotBlank();
    }
  }
}
