import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { detectEncoding } from '../support/text-file';
import type { Sources } from './design';

const COMMENTS_AND_STRINGS: Readonly<Record<Sources['language'], RegExp>> = {
  verilog: /"(?:\\.|[^"\\\n])*"|\/\/.*|\/\*[^]*?\*\//g,
  vhdl: /'"'|"[^"\n]*"|--.*|\/\*[^]*?\*\//g,
};

/** An HDL file. Its texts have one character for each byte, so that any code page passes through unharmed. */
export interface SourceText {
  readonly text: string;
  /** The same, with spaces in place of its comments. */
  readonly code: string;
  /** The tools cannot read the file itself. */
  readonly isRecoded: boolean;
}

/** The second byte of a Shift JIS character may be a backslash, which would join two lines or hide a closing quote. */
function fromShiftJis(bytes: Buffer): string | undefined {
  if (isUtf8(bytes) || !/[\x81-\xfc]\\[\r\n"]/.test(bytes.toString('latin1'))) return undefined;
  try {
    return new TextDecoder('shift_jis', { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** Simulators choke on UTF-16 and on byte-order marks. */
export function readSource(path: string, language: Sources['language']): SourceText {
  const bytes = readFileSync(path);
  const encoding = detectEncoding(bytes);
  let decoded: string | undefined;
  if (encoding !== 'utf-8' || bytes.toString('utf8', 0, 3) === '\uFEFF')
    decoded = new TextDecoder(encoding).decode(bytes);
  else if (language === 'verilog') decoded = fromShiftJis(bytes);
  const text = (decoded === undefined ? bytes : Buffer.from(decoded)).toString('latin1');
  const code = text.replace(COMMENTS_AND_STRINGS[language], (found) =>
    /^['"]/.test(found) ? found : found.replace(/./g, ' '),
  );
  return { text, code, isRecoded: decoded !== undefined };
}

export const lineAt = (text: string, offset: number): number => text.slice(0, offset).split(/\r\n?|\n/).length;

/** Puts `text` in place of `length` characters. */
export interface Edit {
  readonly offset: number;
  readonly length: number;
  readonly text: string;
}
