package io.ferrule.bacnet.ptp;

import io.ferrule.testkit.FakeDatabase;
import io.ferrule.testkit.FakePorts;
import io.ferrule.testkit.TableTarget;
import io.ferrule.testkit.TestBus;

class PtpTableFuzz extends TableTarget {
  PtpTableFuzz() {
    super(
        new BacnetPtpComponent(new FakePorts(), new TestBus(), new FakeDatabase(new FakePorts())),
        """
        name,address,type,count,access,priority,states
        a,analog-input:4194300,float32,2,r,,
        b,AO1,float32,,rw,8,
        c,BV0,bool,,w,none,
        d,MSV1,uint16,,rw,,Off|Low|High
        """,
        "port=line");
  }
}
