/** From the ground up, as in docs/architecture.md. */
const FLOORS = [
  ['model/'],
  ['tb/support/'],
  ['tb/verdict/'],
  ['tb/check/', 'tb/bfm/', 'tb/trace/', 'tb/vector/'],
  ['tb/bench/'],
  ['tb/dut/'],
  ['tb/simulators/', 'tb/netlist/'],
  ['tb/rtl/', 'tb/report/'],
  ['tb/suite/', 'tb/host/', 'tb/capture/', 'tb/board/'],
  ['tb/library/', 'tb/export/'],
  ['tb/index'],
  ['scripts/'],
];

const within = (folders) => `^(${folders.join('|')})`;

export default {
  forbidden: [
    { name: 'no-cycle', severity: 'error', from: {}, to: { circular: true } },
    { name: 'every-folder-has-a-floor', severity: 'error', from: { pathNot: within(FLOORS.flat()) }, to: {} },
    ...FLOORS.flatMap((floor, level) =>
      floor.map((folder) => ({
        name: 'import-only-from-floors-below',
        severity: 'error',
        from: { path: within([folder]) },
        to: { pathNot: within([folder, ...FLOORS.slice(0, level).flat()]) },
      })),
    ),
  ],
  options: { tsPreCompilationDeps: true, includeOnly: '^(model|tb|scripts)/' },
};
