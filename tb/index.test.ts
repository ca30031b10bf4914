import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import * as library from './index';

// A name that is added here has to be kept for good, and one that is removed breaks users.

test('the values that the library exports', () => {
  expect(Object.keys(library).sort()).toEqual(
    'InputError createModel formatReport registerSuite runBench verify verifyDriver'.split(' '),
  );
});

test('the types that the library exports', () => {
  const source = ts.createSourceFile('index.ts', readFileSync(join(__dirname, 'index.ts'), 'utf8'), 99);
  const types = source.statements
    .filter(ts.isExportDeclaration)
    .filter(({ isTypeOnly }) => isTypeOnly)
    .flatMap(({ exportClause }) => (exportClause as ts.NamedExports).elements.map(({ name }) => name.text));
  expect(types.sort()).toEqual(
    [
      ...['CalendarTime', 'ControllerAdapter', 'Driver', 'DriverBus', 'DriverOptions', 'TimeToSet'],
      ...[
        'Adapter',
        'AdapterFactory',
        'BenchOptions',
        'Finding',
        'FrameAdapter',
        'Host',
        'Ports',
        'ReadOnlyAdapter',
        'Register',
        'Report',
      ],
      ...['RequirementResult', 'RtcModel', 'RuleResult', 'ScenarioResult', 'SuiteOptions', 'Target', 'VerifyOptions'],
    ].sort(),
  );
});
