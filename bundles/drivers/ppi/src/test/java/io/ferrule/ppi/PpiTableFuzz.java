package io.ferrule.ppi;

import io.ferrule.testkit.FakeDatabase;
import io.ferrule.testkit.FakePorts;
import io.ferrule.testkit.TableTarget;
import io.ferrule.testkit.TestBus;

class PpiTableFuzz extends TableTarget {
  PpiTableFuzz() {
    super(
        new PpiComponent(new FakePorts(), new TestBus(), new FakeDatabase(new FakePorts())),
        """
        name,address,type,bit,count,access
        a,VW100,int16,,3,rw
        b,DB1.DBD8,real,,,r
        c,Q0.7,bool,,2,rw
        d,T37,bool,,,r
        e,HC0,int32,,,r
        f,AEW0,int16,,,r
        g,SMB34,byte,2,,r
        h,V200,string(200),,,r
        """,
        "port=line");
  }
}
