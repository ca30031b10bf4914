import type { ControllerAdapter, Ports } from 'rtc-tb';

export default function controller(ports: Ports): ControllerAdapter {
  /** Three BCD pairs, the lowest first. */
  const pairs = (port: string): number[] =>
    [0, 8, 16].map((shift) => Number((((ports.get(port) ?? NaN) >> shift) & 0xff).toString(16)));

  return {
    async get() {
      ports.set('get', 1);
      await ports.clock();
      ports.set('get', 0);
      await ports.until('busy', 0);
      if (ports.get('error') !== 0) return 'failed';
      const [[second, minute, hour], [day, month, year]] = [pairs('time_out[23:0]'), pairs('time_out[47:24]')];
      return { year, month, day, hour, minute, second };
    },
  };
}
