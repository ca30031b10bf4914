import { extname } from 'node:path';

const SALEAE = 'a Saleae capture; in Logic choose File, Export Data (Export Raw Data), and CSV';
const SIMULATOR = "a simulator's own database; dump VCD instead";

const BY_EXTENSION: ReadonlyMap<string, string> = new Map([
  ['.sal', SALEAE],
  ['.logicdata', SALEAE],
  ['.dsl', 'a DSView session; in DSView choose File, Export, and CSV or VCD'],
  ['.kvdat', 'a KingstVIS capture; export its data as CSV'],
  ['.dwf3work', "a WaveForms workspace; export the logic analyser's data as CSV"],
  ['.ila', "Vivado's own ILA file; export it with write_hw_ila_data -csv_file"],
  ['.stp', 'a Signal Tap file; in Signal Tap choose File, Export, and CSV'],
  ['.xlsx', 'a workbook; save the sheet as CSV'],
  ...['.wdb', '.wlf', '.fsdb', '.vpd'].map((extension) => [extension, SIMULATOR] as const),
]);

const BY_START: readonly (readonly [start: string, advice: string])[] = [
  ['<SALEAE>', "Saleae's binary export; export CSV instead"],
  ['GHDLwave', 'a GHW file; run GHDL with --vcd or --fst instead'],
  ['BZh', 'packed with bzip2; unpack it, or pipe it in and give - as the file'],
  ['\xfd7zXZ', 'packed with xz; unpack it, or pipe it in and give - as the file'],
  ['\x28\xb5\x2f\xfd', 'packed with zstd; unpack it, or pipe it in and give - as the file'],
];

/** What a file is that cannot be read, and what to use in its place. */
export const adviceForName = (path: string): string | undefined => BY_EXTENSION.get(extname(path).toLowerCase());

export const adviceForStart = (head: Buffer): string | undefined =>
  BY_START.find(([start]) => head.toString('latin1', 0, start.length) === start)?.[1];

export const adviceForArchive = (members: readonly string[]): string =>
  members.includes('meta.json') ? SALEAE : 'a zip archive, but no sigrok session; unpack it, or export VCD or CSV';
