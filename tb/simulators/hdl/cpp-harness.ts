import { INPUTS } from '../../dut/wiring/layout';
import type { Dut } from '../../dut/dut';
import { initialInputs } from '../../dut/run/input-plan';
import { ANSWER, COMMAND, MARKER } from '../protocol';
import { cppClocks } from './cpp-clocks';

/** The main program for a Verilated `rtc_tb_wiring`. It runs the clocks, and serves run/protocol.ts. */
export function cppHarness(dut: Dut): string {
  const { inputWidth, outputs } = dut.wiring;
  return String.raw`#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include "Vwiring.h"
#if VM_TRACE
#include "verilated_vcd_c.h"
#endif
#define HAS_DELAYS ${dut.design.delays === 'none' ? 0 : 1}

using Ps = unsigned long long;
constexpr Ps NEVER = ~0ULL;
constexpr int INPUT_BITS = ${inputWidth}, OUTPUT_BITS = ${outputs.length};

${cppClocks(dut.clocking)}

// Ports of any width are reached as little-endian bytes.
struct Harness {
  VerilatedContext& context;
  Vwiring& top;
  Clocks clocks;
  Ps now = 0, setAt = NEVER, psPerUnit = 1, unitsPerPs = 1;
  unsigned char reported[sizeof(top.outputs)] = {};
  bool changed = false;
#if VM_TRACE
  VerilatedVcdC* dump = nullptr;
#endif

  void answer(char letter) {
    char bits[OUTPUT_BITS + 1] = {};
    for (int i = 0; i < OUTPUT_BITS; i++) bits[OUTPUT_BITS - 1 - i] = '0' + (reported[i / 8] >> i % 8 & 1);
    printf("${MARKER}%c %llu %s\n", letter, (now + 999) / 1000, bits);
  }

  Ps units() const { return psPerUnit == 1 ? now * unitsPerPs : now / psPerUnit; }

  // A time is dumped once, when it is over.
  void moveTo(Ps units) {
#if VM_TRACE
    if (dump && units > context.time()) dump->dump(context.time());
#endif
    if (units > context.time()) context.time(units);
  }

  [[noreturn]] void end() {
    top.final();
#if VM_TRACE
    moveTo(context.time() + 1);
    if (dump) dump->close();
#endif
    fflush(stdout);
    _Exit(0);
  }

  void evaluate(Ps units) {
    moveTo(units);
    top.eval();
    if (context.gotFinish()) end();
    if (memcmp(reported, &top.outputs, sizeof reported) == 0) return;
    memcpy(reported, &top.outputs, sizeof reported);
    answer(setAt == now ? '${ANSWER.late}' : '${ANSWER.early}');
    changed = true;
  }

  void set(const char* bits) {
    unsigned char bytes[sizeof(top.inputs)] = {};
    for (int i = 0; i < INPUT_BITS; i++) bytes[i / 8] |= (bits[INPUT_BITS - 1 - i] == '1') << i % 8;
    memcpy(&top.inputs, bytes, sizeof bytes);
    clocks.fast = bits[INPUT_BITS - 1 - ${INPUTS.fast.offset}] == '1';
    clocks.crystal = bits[INPUT_BITS - 1 - ${INPUTS.crystal.offset}] == '1';
    clocks.inputsChanged(now);
    evaluate(units());
  }

  void runTo(Ps target, bool watching) {
    for (;;) {
      if (watching && changed) target = std::min(target, (now + 999) / 1000 * 1000);
#if HAS_DELAYS
      if (top.eventsPending()) {
        const Ps slot = top.nextTimeSlot(), wakes = (slot * psPerUnit + unitsPerPs - 1) / unitsPerPs;
        if (wakes <= std::min(target, clocks.next)) {
          now = wakes;
          evaluate(slot);
          continue;
        }
      }
#endif
      if (clocks.next > target) break;
      now = clocks.next;
      if (clocks.step(top)) evaluate(units());
    }
    now = target;
  }
};

int main(int argc, char** argv) {
  VerilatedContext context;
  context.threads(1);
  context.traceEverOn(VM_TRACE);
  Vwiring top{&context};
  Harness harness{context, top};
  for (int power = context.timeprecision(); power > -12; power--) harness.psPerUnit *= 10;
  for (int power = context.timeprecision(); power < -12; power++) harness.unitsPerPs *= 10;
  context.commandArgs(1, argv);
#if VM_TRACE
  if (argc > 1) {
    harness.dump = new VerilatedVcdC;
    top.trace(harness.dump, 99);
    harness.dump->open(argv[1]);
  }
#endif
  top.clk = top.tick = 0;
  harness.set("${initialInputs(dut)}");

  char command, bits[INPUT_BITS + 1];
  for (Ps s, ns; scanf(" %c %llu %llu %${inputWidth}s", &command, &s, &ns, bits) == 4;) {
    harness.runTo((s * 1000000000 + ns) * 1000, command == '${COMMAND.watch}');
    if (command == '${COMMAND.set}') {
      harness.setAt = harness.now;
      harness.set(bits);
    } else {
      harness.answer('${ANSWER.reached}');
      fflush(stdout);
      harness.changed = false;
    }
  }
  harness.end();
}
`;
}
