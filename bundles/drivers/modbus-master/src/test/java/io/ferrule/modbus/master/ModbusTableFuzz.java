package io.ferrule.modbus.master;

import io.ferrule.modbus.master.link.ModbusPortStatesComponent;
import io.ferrule.testkit.FakeDatabase;
import io.ferrule.testkit.FakePorts;
import io.ferrule.testkit.TableTarget;
import io.ferrule.testkit.TestBus;

class ModbusTableFuzz extends TableTarget {
  ModbusTableFuzz() {
    super(
        new ModbusMasterComponent(
            new FakePorts(),
            new TestBus(),
            new FakeDatabase(new FakePorts()),
            new ModbusPortStatesComponent()),
        """
        name,address,type,order,bit,count,access,interval,verify
        a,input:100,float64,CDAB,,2,r,500ms,
        b,holding:0xFFFF,int16,,,,rw,demand,yes
        c,40010,uint32,,3-20,,rw,,tolerate
        d,00001,bool,,,9,w,,
        e,discrete:7,bool,,,,r,2s,
        f,input:0,string(20),BADC,,,r,,
        """,
        "port=line");
  }
}
