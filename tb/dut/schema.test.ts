import { expect, test } from 'vitest';
import { publishedSchema } from './schema';

test('docs/dut.schema.json is current; "npx vitest run tb/dut/schema -u" rewrites it', async () => {
  await expect(publishedSchema()).toMatchFileSnapshot('../../docs/dut.schema.json');
});
