package io.ferrule.bacnet.server;

import io.ferrule.bacnet.server.lifecycle.ServerContext;
import io.ferrule.testkit.FakePoints;
import io.ferrule.testkit.FakePorts;
import io.ferrule.testkit.TableTarget;
import io.ferrule.testkit.TestBus;
import java.nio.file.Path;

class BacnetTableFuzz extends TableTarget {
  BacnetTableFuzz() {
    super(
        new BacnetServerComponent(
            new ServerContext(new FakePoints(), new TestBus(), Path.of("unused"), "run"),
            new FakePorts(),
            "1.2.3"),
        """
        point,address,type,access,offset,unit,texts,increment,label,count,fallback
        d/a,AI1,float32,r,,kW,,0.5,Main meter,,-1
        d/b,analog-output:4194300,float32,rw,,62,,,,2,
        d/c,BV1,bool,rw,,,stopped|running,,,,
        d/e,MSI,uint16,r,-1,,off|heat|cool,,,,
        d/f,CSV,string(9),r,,,,,,,
        """,
        "instance=7",
        "bind=127.0.0.1");
  }
}
