import type { Clocking } from '../../dut/clocking';

/**
 * The class `Clocks`, which does for Verilator what the socket's processes do elsewhere.
 * `step` must be called at time `next`, and returns whether `clk` had an edge.
 */
export function cppClocks(clocking: Clocking): string {
  if (clocking.kind === 'none') return clocksClass('Ps next = NEVER;', 'return false;', '');
  const { lowPs, highPs, metronome, group } = clocking;
  const constants = `static constexpr Ps LOW = ${lowPs}, HIGH = ${highPs};
  Ps beats = 0, excess = 0;
  Ps restAfterBeat() {
    if (++beats % ${metronome.beats} != 0) return 0;
    excess = excess % ${metronome.hz} + ${metronome.remainder};
    return ${metronome.restPs} + excess / ${metronome.hz};
  }`;
  if (clocking.kind === 'uniform') {
    const step = `high = !high;
    top.clk = high && ${clocking.stoppable ? 'crystal' : 'true'};
    next += high ? HIGH : LOW + restAfterBeat();
    return true;`;
    return clocksClass(`${constants}\n  Ps next = LOW;\n  bool high = false;`, step, '');
  }
  const isPulse = clocking.shape === 'pulse';
  const state = `${constants}
  Ps due = ${metronome.periodPs}, next = due;
  unsigned edgesLeft = 0;
  bool ticking = false;`;
  const step = `const bool edge = edgesLeft > 0;
    if (edge) {
      top.clk = --edgesLeft % 2;
      ${isPulse ? 'top.tick = ticking;' : 'top.tick ^= ticking;'}
      ticking = false;
      if (edgesLeft > 0) {
        next += top.clk ? HIGH : LOW;
        return true;
      }
    }
    if (next >= due) {
      due += ${metronome.periodPs} + restAfterBeat();
      ticking = crystal;
      if (crystal) edgesLeft = ${2 * clocking.clocksPerBeat};
    }
    if (edgesLeft == 0 && fast) edgesLeft = ${2 * group};
    next = edgesLeft > 0 ? next + LOW : due;
    return edge;`;
  return clocksClass(state, step, 'if (edgesLeft == 0) next = now;');
}

function clocksClass(state: string, step: string, wake: string): string {
  return `struct Clocks {
  bool fast = false, crystal = true;
  ${state}
  bool step(Vwiring& top) {
    ${step}
  }
  void inputsChanged(Ps now) { ${wake} }
};`;
}
