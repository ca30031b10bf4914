import { describe, expect, test } from 'vitest';
import { nsBetween } from '../../../model/kernel/time';
import { scratch } from '../../support/testing/cli';
import { writeBusyDump } from '../testing/busy-dump';
import { readTrace } from '../testing/read-trace';
import { readWithVcdStream } from '../testing/vcd-stream';
import { MAX_SIGNALS, MAX_TOKEN_BYTES } from './limits';

const { file } = scratch();
const read = (text: string) => readTrace(file('dump.vcd', text));
const VARS = '$var wire 1 ! w $end\n$var wire 4 " d [3:0] $end\n';
/** The body begins on line 5. */
const dump = (body: string, timescale = '1ns') =>
  read(`$timescale ${timescale} $end\n${VARS}$enddefinitions $end\n${body}`);
const declared = (header: string, body = '') => read(`$timescale 1ns $end\n${header}\n$enddefinitions $end\n${body}\n`);

describe('declarations', () => {
  test('identifiers may look like a timestamp, a command or a value', async () => {
    const ids = ['#', '#1', '$', '$end', '0', '10', 'b', 'aaaaa', 'aaaab'];
    const { steps } = await declared(
      ids.map((id, i) => `$var wire 1 ${id} s${i} $end`).join('\n'),
      `#0 ${ids.map((id) => `1${id}`).join(' ')} #1 b0 #1 b0 $end`,
    );
    expect(steps).toEqual([`0 ${ids.map((_, i) => `s${i}=1`).join(' ')}`, '1 s1=0 s3=0']);
  });

  test('one identifier under several names is one channel', async () => {
    const { signals } = await declared('$var wire 1 ! a $end $var wire 1 % b $end $var reg 1 ! c $end');
    expect(signals.map((signal) => signal.channel)).toEqual([0, 1, 0]);
  });

  test.each([
    ['4', 'd [3:0]', 'd', { left: 3, right: 0 }],
    ['4', 'd[1:4]', 'd', { left: 1, right: 4 }],
    ['1', 'd [2]', 'd[2]', { left: 2, right: 2 }],
    ['1', 'foo[0][0]', 'foo[0][0]', { left: 0, right: 0 }],
    ['8', 'foo[0][0]', 'foo[0][0]', undefined],
    ['2', 'mem[1] [1:0]', 'mem[1]', { left: 1, right: 0 }],
    ['1', '\\odd.name+', '\\odd.name+', undefined],
    ['1', 'Channel 0', 'Channel 0', undefined],
    ['1', 'Zähler', 'Zähler', undefined],
  ])('a variable of width %s named %s', async (width, reference, name, range) => {
    const { names, signals } = await declared(`$var wire ${width} ! ${reference} $end`);
    expect([names[0], signals[0].range]).toEqual([name, range]);
  });

  test('scopes may be reopened, empty, nameless, unusual or absent', async () => {
    const { names } = await declared(`$var wire 1 a loose $end
      $scope module top $end $scope begin gen[2] $end $var wire 1 b x $end $upscope $end $upscope $end
      $scope module empty $end $upscope $end $attrbegin misc 02 STD_LOGIC 1028 $end
      $scope module $end $scope vhdl_record pkg::t $end $var wire 1 c y $end $upscope $end $upscope $end
      $scope module top $end $comment a $var in here is prose $end $var wire 1 d z $end $upscope $end $upscope $end`);
    expect(names).toEqual(['loose', 'top.gen[2].x', 'pkg::t.y', 'top.z']);
  });

  test.each(['$dumpvars 1! $end #5 0!', '#0 1! #5 0!', '1! #5 0!'])('no $enddefinitions before %s', async (body) => {
    expect((await read(`${VARS}${body}\n`)).steps).toEqual(['0 w=1', '5 w=0']);
  });

  test("sigrok's comment gives the sample period, and a timescale does not", async () => {
    const head = '$version libsigrok 0.5.2 $end $comment\n Acquisition with 3/8 channels at 25 MHz\n$end';
    expect(await declared(`${head} ${VARS}`)).toMatchObject({ samplePeriodNs: 40 });
    expect(await dump('#0\n', '10ns')).toMatchObject({ samplePeriodNs: undefined });
  });
});

describe('values', () => {
  test.each([
    ['b1', '0001'],
    ['b01x', '001x'],
    ['bx1', 'xxx1'],
    ['bZ', 'zzzz'],
    ['b0b101', '0101'],
    ['BUWLH', 'xx01'],
    ['bu-lh', 'xx01'],
  ])('%s is %s', async (value, bits) => {
    expect((await dump(`#0\n${value} "\n`)).steps).toEqual([`0 d=${bits}`]);
  });

  test('reals, strings, events and zero-width variables', async () => {
    const { steps } = await declared(
      '$var real 64 a v $end $var string 0 b s $end $var event 1 c e $end $var wire 0 d none $end',
      '#0 r-2.5e-1 a sone\\040two b 1c b d #1 R+1 a rNaN a rinf a s b',
    );
    expect(steps).toEqual(['0 v=-0.25 s=text e=1 none=', '1 v=1 v=NaN v=Infinity s=text']);
  });

  test('a repeated timestamp continues its step', async () => {
    expect((await dump('#3 1! #3 0! $comment #9 1! $end #4 H!\n')).steps).toEqual(['3 w=1 w=0', '4 w=1']);
  });

  test('values before the first timestamp are those of time 0', async () => {
    expect((await dump('$dumpvars 1! $end #0 b1 " #7 0!\n')).steps).toEqual(['0 w=1 d=0001', '7 w=0']);
  });

  test('$dumpvars need not be closed', async () => {
    expect(await dump('$dumpvars #0 1! #7 0!\n')).toMatchObject({ steps: ['0 w=1', '7 w=0'], warnings: [] });
  });

  test('$dumpoff is a gap, and its values make no step', async () => {
    const { steps } = await dump('#0 1! #5 0! $dumpoff x! $end #9 $dumpon 1! $end\n');
    expect(steps).toEqual(['0 w=1', '5 w=0', '5 gap', '9 w=x w=1']);
  });

  test('a dump of several buffers agrees with vcd-stream change by change', async () => {
    const path = file('busy.vcd', '');
    writeBusyDump(path, 700_000);
    const [ours, theirs] = [await readTrace(path), await readWithVcdStream(path)];
    const changes = ours.steps.flatMap((step) => {
      const [ns, ...values] = step.split(' ');
      return values.map((value) => `${ns} ${value}`);
    });
    // vcd-stream extends a short vector with 0 even after a z.
    const expected = theirs.changes
      .filter(({ name }) => !name.startsWith('tb.rtc.'))
      .map(({ time, name, value }) => `${time / 1000n} ${name}=${value.replace('000z', 'zzzz')}`);
    expect(changes.length).toBeGreaterThan(50_000);
    expect(changes.join('\n')).toBe(expected.join('\n'));
  });
});

describe('time', () => {
  test.each([
    ['244 ns', '#3', 732],
    ['6666ps', '#3', 19.998],
    ['0.1ps', '#1196000', 119.6],
    ['1 US', '#3.0', 3000],
    ['1ns', '#3.25', 3.25],
    ['100 s', '#2', 2e11],
  ])('under %s, %s is %d ns', async (timescale, stamp, ns) => {
    expect((await dump(`${stamp} 1!\n`, timescale)).steps).toEqual([`${ns} w=1`]);
  });

  test('no timescale means nanoseconds, with a warning', async () => {
    const { steps, warnings } = await read(`${VARS}#12 1!\n`);
    expect([steps, warnings]).toEqual([['12 w=1'], [expect.stringContaining('no $timescale')]]);
  });

  test('nanoseconds above 2^53 are exact', async () => {
    const { times } = await dump('#3155760000000000001 1! #3155760000000000002 0!\n');
    expect(times).toEqual([1, 2].map((ns) => ({ s: 3_155_760_000, ns })));
  });

  test.each([0n, 999_999_900_000_000n, 10n ** 24n])(
    '120 ns from %d fs on is exact, and 1 fs less is less',
    async (base) => {
      for (const offset of [100_000n, 333_333n, 999_999n]) {
        const stamps = [0n, 119_999_999n, 120_000_000n].map((fs) => `#${base + offset + fs} 1!\n`);
        const { times } = await dump(stamps.join(''), '1fs');
        expect(nsBetween(times[0], times[1])).toBeLessThan(120);
        expect(nsBetween(times[0], times[2])).toBe(120);
      }
    },
  );
});

describe('the end of the file', () => {
  test.each(['#1', '#', '#20 0! b10', '#20 0! b10 ', '#20 0', '#20 0! $dumpo', '$comment half a'])(
    'a cut at %j keeps the whole steps',
    async (tail) => {
      const { steps, warnings } = await dump(`#10 1!\n${tail}`);
      expect([steps, warnings]).toEqual([['10 w=1'], [expect.stringContaining('the file is cut off')]]);
    },
  );

  test('a last value with no line end counts', async () => {
    expect((await dump('#10 1!\n#20 0!')).steps).toEqual(['10 w=1', '20 w=0']);
  });

  test('it does not count where its identifier may be half of another', async () => {
    const { steps, warnings } = await read(`$timescale 1ns $end ${VARS}$var wire 1 !a other $end #10 1! #20 0!`);
    expect([steps, warnings]).toEqual([['10 w=1'], [expect.stringContaining('the file is cut off')]]);
  });
});

describe('bad input', () => {
  test.each([
    ['#5\n1!\n#4\n', 'dump.vcd:7: time goes backwards, from #5 to #4'],
    ['#0\n\n1?\n', 'dump.vcd:7: "1?" is not a value of a declared signal'],
    ['#0\nb102 "\n', 'dump.vcd:6: "102" is not a binary value'],
    ['#0\nr1,5 "\n', 'dump.vcd:6: "1,5" is not a number'],
    ['#-1\n', 'dump.vcd:5: "#-1" is not a timestamp'],
    [`#${'9'.repeat(31)}\n`, 'is not a timestamp of up to 30 digits'],
    [`#${'9'.repeat(30)}\n`, 'later than the limit of 1000000 years'],
    ['#0\n\0\0\n', 'dump.vcd:6: a zero byte'],
    ['#0\npD 6 0 !\n', 'extended VCD'],
    ['#0\n$scope module again $end\n', 'are two files joined here?'],
  ])('%j', (body, message) => expect(dump(body)).rejects.toThrow(message));

  test.each([
    ['$timescale 1 furlong $end', 'dump.vcd:1: "1 furlong" is not a timescale'],
    ['$timescale 0 ns $end', 'is not a timescale'],
    ['$var wire 1 ! w\n$var wire 1 " v $end', 'dump.vcd:2: the $var before this $var has no $end'],
    ['$scope module top $end\n$var wire 1 ! w', 'ends before its declarations do'],
    ['$date today $end $enddefinitions $end', 'declares no signals'],
  ])('%j', (text, message) => expect(read(text)).rejects.toThrow(message));

  test.each([
    ['a word is longer', () => `${VARS}#0 b${'1'.repeat(2 * MAX_TOKEN_BYTES)} !\n`],
    ['a name is longer', () => `$var wire 1 ! ${'n'.repeat(5000)} $end\n`],
    ['a signal is wider', () => '$var wire 4000000000 ! w $end\n'],
    ['scopes are nested deeper', () => '$scope module m $end\n'.repeat(257)],
    ['more signals', () => '$var wire 1 ! w $end\n'.repeat(MAX_SIGNALS + 1)],
  ])('%s than the limit', (what, text) => expect(read(text())).rejects.toThrow(`${what} than the limit`));
});
