import { withoutCommentsAndStrings } from './source-files';

/** What a simulator runs and Yosys would drop without a word. */
export interface Dropped {
  readonly file: string;
  readonly line: number;
  readonly what: string;
}

/** After any other word, `#` begins a list of parameters. */
const BEFORE_A_DELAY =
  /(?:[=;:)\]*@]|\b(?:assign|always|initial|forever|begin|end|endcase|else|fork|join|wire|tri|n?and|x?n?or|not|buf|(?:buf|not)if[01])|\bbegin\s*:\s*\w+|@\s*\w+)\s*$/;

function delayIn(code: string): number | undefined {
  return [...code.matchAll(/#/g)].find(({ index }) => BEFORE_A_DELAY.test(code.slice(0, index).trimEnd().slice(-80)))
    ?.index;
}

/** The statement at the start of `code`, with any `else` that follows. */
function firstStatement(code: string): string {
  let depth = 0;
  for (const { 0: token, index } of code.matchAll(/\b(?:begin|end|case[xz]?|endcase)\b|[();]/g)) {
    if (token !== ';') depth += /^(end|\))/.test(token) ? -1 : 1;
    const end = index + token.length;
    if (depth === 0 && token !== ')' && !/^\s*else\b/.test(code.slice(end))) return code.slice(0, end);
  }
  return code;
}

/** A block that reads a signal which its sensitivity list lacks keeps a stale value in a simulator only. */
function unlistedSignalIn(code: string, signals: ReadonlySet<string>): [number, string] | undefined {
  const namesIn = (text: string): string[] => text.match(/(?<![\w$'])[a-z_][\w$]*/gi) ?? [];
  for (const { 0: head, 1: inParentheses, 2: alone, index } of code.matchAll(/\balways\s*@\s*(?:\(([^)]*)\)|(\w+))/g)) {
    const list = inParentheses ?? alone;
    if (/\b(?:pos|neg)edge\b|^\s*\*\s*$/.test(list)) continue;
    const body = firstStatement(code.slice(index + head.length));
    const targets = [...body.matchAll(/(\w+|\{[^{}]*\})\s*(?:\[[^\]]*\]\s*)*(?:<=|=(?!=))/g)];
    const statements = targets.filter(({ index: at }) =>
      /(?:^|[;:)]|\b(?:begin|end|endcase|else|default)|\bfor\s*\()\s*$/.test(body.slice(0, at)),
    );
    const accounted = [...namesIn(list), ...statements.flatMap(([, target]) => namesIn(target))];
    const unlisted = namesIn(body).find((name) => signals.has(name) && !accounted.includes(name));
    if (unlisted) return [index, `a sensitivity list lacks ${unlisted}`];
  }
  return undefined;
}

/** `preprocessed` is what `read_verilog -ppdump` prints. `signals` are the names of wires, without their modules. */
export function findDropped(preprocessed: string, signals: ReadonlySet<string>): Dropped | undefined {
  const code = withoutCommentsAndStrings(preprocessed);
  const found = (index: number | undefined, what: string): [number, string] | undefined =>
    index === undefined ? undefined : [index, what];
  const [index, what] =
    found(delayIn(code), 'it has a delay') ??
    found(/\bspecify\b/.exec(code)?.index, 'it has a specify block') ??
    found(/\((?:weak|pull|highz)[01]\b/.exec(code)?.index, 'it has a drive strength') ??
    found(
      /\b(?:wand|wor|triand|trior|tri[01]|trireg)\b/.exec(code)?.index,
      'it has a net that resolves its own level',
    ) ??
    unlistedSignalIn(code, signals) ??
    [];
  if (what === undefined) return undefined;
  const files = [{ file: '', line: 1 }];
  for (const line of preprocessed.slice(0, index).split('\n').slice(0, -1)) {
    const file = /`file_push "(.*)"/.exec(line)?.[1];
    if (file) files.push({ file, line: 1 });
    else if (line.includes('`file_pop')) files.pop();
    else files[files.length - 1].line++;
  }
  return { ...files[files.length - 1], what };
}
