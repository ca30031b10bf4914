import { join } from 'node:path';
import { InputError } from '../../model/input-error';
import { refusalOf, writeOutput } from '../support/output-file';
import { FORMS } from '../support/output-forms';
import type { ExportedFile } from './exported-file';

/** Writes all of the files, or none if one of them must not be replaced. Returns their paths. */
export function saveFiles(files: readonly ExportedFile[], folder: string): string[] {
  const form = FORMS.exported;
  for (const { name, text } of files) {
    const refusal = refusalOf(join(folder, name), { form, text });
    if (refusal) throw new InputError(`${join(folder, name)} ${refusal}`);
  }
  return files.map(({ name, text }) => writeOutput(join(folder, name), text, form));
}
