import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Browser, chromium } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { scratch } from '../../support/testing/cli';
import type { Finding, Report } from '../../verdict/report';
import { FAILED_RUN, MARKUP, report, reportFullOf, SHORT_WRITE } from '../../verdict/testing/samples';
import { htmlReport } from './page';

const { file } = scratch();
const executablePath = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)))
  .find(existsSync);

describe.skipIf(!executablePath)('in Chromium, offline', () => {
  let browser: Browser;
  beforeAll(async () => void (browser = await chromium.launch({ executablePath })));
  afterAll(() => browser.close());

  async function open(input: Report) {
    const url = pathToFileURL(file('report.html', htmlReport(input, 'out'))).href;
    const page = await browser.newPage({ offline: true });
    const requests: string[] = [];
    const complaints: string[] = [];
    page.on('request', (request) => requests.push(request.url()));
    page.on('console', (message) => complaints.push(message.text()));
    await page.goto(url);
    expect([requests, complaints]).toEqual([[url], []]);
    const texts = (selector: string) => page.locator(selector).allTextContents();
    return { page, texts };
  }

  /** The times at the two edges of the shaded interval. */
  async function markedTimes(finding: Finding) {
    const { page } = await open(report({ findings: [finding] }));
    const mark = (await page.locator('.broken rect').boundingBox())!;
    const ticks = await Promise.all(
      (await page.locator('.muted text').all()).map(async (tick) => ({
        text: await tick.textContent(),
        box: (await tick.boundingBox())!,
      })),
    );
    return [mark.x, mark.x + mark.width].map(
      (x) => ticks.find(({ box }) => Math.abs(box.x + box.width / 2 - x) < 12)?.text,
    );
  }

  test('the verdict and the failures come first, then the tables', async () => {
    const { page, texts } = await open(FAILED_RUN);
    expect(await page.title()).toBe('FAIL RTC-72421, clone.v, full, seed 7');
    expect((await texts('h2')).join('|')).toBe(
      'Notes|Failures|Could not be judged|Warnings|Requirements|Rules and margins|Coverage|Waivers|Omitted features|Scenarios',
    );
    expect((await texts('#failure-1 dd')).slice(0, 4)).toEqual([
      '03',
      '01',
      'set 97-02-28 23:59:59, one second later 98-01-01 00:00:00',
      'CAL-4: February has 28 days in an ordinary year (RTC-72421, D1)',
    ]);
    expect(await page.locator('#failure-1 a').first().getAttribute('href')).toBe('february%20%231.vcd');
    expect(await page.locator('#requirements a').getAttribute('href')).toBe('#failure-1');
    expect(await texts('#rules-and-margins tbody tr:first-child td')).toEqual([
      'tWW',
      'failed',
      'host',
      '120 ns',
      '-1 ns',
      '',
    ]);
    expect(await texts('#coverage td')).toEqual(['month ends', '', '10/12', 'April; June']);
    expect(await texts('#waivers td:nth-child(2)')).toEqual(['excused 1 failure', 'stale: it excused nothing']);
  });

  test('a diagram draws the pins, with their values and times', async () => {
    const { page, texts } = await open(FAILED_RUN);
    expect(await texts('figure .info')).toEqual(expect.arrayContaining(['a', 'd', 'wr_n']));
    expect(await texts('figure [id^=wavelane_draw] text')).toEqual(['0', 'D', '0', '01x1']);
    expect((await texts('figure .muted text')).join(' ')).toBe('-47us -169 -119 -80 0 +10 \u200b \u200b');
    expect(await texts('.broken text')).toEqual(['tWW 119 ns, limit 120 ns']);
    expect((await page.locator('figure use').first().boundingBox())!.width).toBeGreaterThan(15);
  });

  test.each<[string, Partial<Finding>, string[]]>([
    ['between two edges', {}, ['-119', '0']],
    ['that ends where no pin changes', { measuredNs: 100 }, ['-119', '-19']],
    ['of a fine capture', { measuredNs: 119.6 }, ['-119', '0']],
    ['of no length', { fromNs: undefined, measuredNs: undefined }, ['0', '0']],
  ])('an interval %s is marked in its place', async (_, fields, times) => {
    expect(await markedTimes({ ...SHORT_WRITE, ...fields })).toEqual(times);
  });

  test('markup in any name stays text', async () => {
    const { page, texts } = await open(reportFullOf(`${MARKUP}<i>`));
    expect(await page.locator('#injected, script, i').count()).toBe(0);
    expect(await texts('#signals td')).toEqual(['d', `${MARKUP}<i>`]);
    expect(await texts('#failure-1 summary b')).toEqual([`${MARKUP}<i>`]);
    expect((await texts('figure .info'))[0].replaceAll('\u200b', '')).toBe(`${MARKUP}<i>`);
  });
});
