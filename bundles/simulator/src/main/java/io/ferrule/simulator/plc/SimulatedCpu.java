package io.ferrule.simulator.plc;

import io.ferrule.api.port.Loop;
import io.ferrule.s7.Bytes;
import io.ferrule.s7.Codes;
import io.ferrule.s7.Cpu;
import io.ferrule.s7.Item;
import io.ferrule.s7.ItemData;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A CPU that serves each job at the end of a scan. */
final class SimulatedCpu implements Cpu {
  private static final Logger LOG = LoggerFactory.getLogger(SimulatedCpu.class);

  private final String name;
  private final PlcSimulatorPlan plan;
  private final SimulatedCpuMemory memory = new SimulatedCpuMemory();

  SimulatedCpu(String name, PlcSimulatorPlan plan) {
    this.name = name;
    this.plan = plan;
  }

  PlcSimulatorPlan plan() {
    return plan;
  }

  @Override
  public int pduSize() {
    return plan.pduSize();
  }

  @Override
  public void read(List<Item> items, Loop loop, Consumer<List<ItemData>> done) {
    loop.schedule(
        plan.scan(),
        () -> {
          if (!plan.frozen()) {
            memory.runProgram(loop.now());
          }
          done.accept(items.stream().map(memory::read).toList());
        });
  }

  @Override
  public Runnable write(
      List<Item> items, List<Bytes> data, String origin, Loop loop, Consumer<List<Integer>> done) {
    return loop.schedule(plan.scan(), () -> done.accept(store(items, data)))::cancel;
  }

  private List<Integer> store(List<Item> items, List<Bytes> data) {
    List<Integer> codes = new ArrayList<>();
    for (int i = 0; i < items.size(); i++) {
      codes.add(memory.write(items.get(i), data.get(i)));
      if (codes.get(i) == Codes.OK) {
        LOG.info("{}: took write {} = {}", name, items.get(i), data.get(i));
      }
    }
    return codes;
  }
}
