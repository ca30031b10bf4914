import { type Node, type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser';
import { InputError } from '../../model/input-error';
import { readText } from './text-file';

export interface JsonFile {
  readonly root: Node;
  /** `file:line` */
  at(offset: number): string;
}

/** JSON as people write it, with comments and trailing commas. */
export function readJsonFile(path: string): JsonFile {
  const text = readText(path).replace(/\r\n?/g, '\n');
  const at = (offset: number): string => `${path}:${text.slice(0, offset).split('\n').length}`;
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true });
  if (root && errors.length === 0) return { root, at };
  if (/(?=\p{ASCII})[^\P{Cc}\t\n]/u.test(text))
    throw new InputError(`${path}: not JSON: it is a binary file, or holds control characters`);
  const [{ error, offset }] = errors;
  const cause = printParseErrorCode(error).replace(/\B[A-Z]/g, ' $&');
  const found = offset < text.length ? JSON.stringify(text.slice(offset, offset + 20).split('\n')[0]) : 'the end';
  throw new InputError(`${at(offset)}: not JSON: ${cause.toLowerCase()} at ${found}`);
}
