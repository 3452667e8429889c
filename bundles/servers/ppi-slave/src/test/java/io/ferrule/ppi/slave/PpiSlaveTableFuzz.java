package io.ferrule.ppi.slave;

import io.ferrule.testkit.FakePoints;
import io.ferrule.testkit.FakePorts;
import io.ferrule.testkit.TableTarget;

class PpiSlaveTableFuzz extends TableTarget {
  PpiSlaveTableFuzz() {
    super(
        new PpiSlaveComponent(new FakePorts(), new FakePoints()),
        """
        point,address,type,bit,count,access,fallback
        d/a,VD0,float32,,2,rw,-1
        d/b,VW8,uint16,3-5,,r,
        d/c,M0.7,bool,,3,rw,
        d/e,AIW2,int16,,,r,0
        d/f,V20,string(5),,,r,
        """,
        "port=line");
  }
}
