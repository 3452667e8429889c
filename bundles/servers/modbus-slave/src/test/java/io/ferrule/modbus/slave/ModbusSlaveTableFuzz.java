package io.ferrule.modbus.slave;

import io.ferrule.testkit.FakePoints;
import io.ferrule.testkit.FakePorts;
import io.ferrule.testkit.TableTarget;

class ModbusSlaveTableFuzz extends TableTarget {
  ModbusSlaveTableFuzz() {
    super(
        new ModbusSlaveComponent(new FakePorts(), new FakePoints()),
        """
        point,address,type,order,scale,offset,bit,count,access,fallback,release
        d/a,holding:0,float32,CDAB,,,,,rw,-999.9,nan
        d/b,40003,int16,,0.1,5,,3,r,,
        d/c,input:0x10,uint16,,,,4-7,,r,1,
        d/e,coil:65535,bool,,,,,,w,,
        d/f,300101,string(6),,,,,,r,none,
        """,
        "port=line");
  }
}
