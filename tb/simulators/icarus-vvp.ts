import { resolve } from 'node:path';
import type { Port } from '../dut/design';
import type { Inspection } from './simulator';

/** The top-level scopes of a compiled design, which is text. `fileList` is what `-Mall` wrote in `folder`. */
export function readRoots(vvp: string, fileList: string, folder: string): Inspection[] {
  const files = fileList.split(/\r?\n/).filter(Boolean);
  const dependencies = [...new Set(files.map((path) => resolve(folder, path)))];
  return vvp.split(/^S_\w+ \.scope /m).flatMap((scope) => {
    const top = /^module, "(.*?)" ".*" \d+ \d+;/.exec(scope)?.[1];
    const parameters = [...scope.matchAll(/^P_\w+ \.param\S* "(.*?)" 0 /gm)].map(([, name]) => ({ name }));
    return top === undefined ? [] : [{ top, ports: portsIn(scope), parameters, dependencies }];
  });
}

function portsIn(scope: string): Port[] {
  const nets = [...scope.matchAll(/^v\w+ \.(?:net|var)(\S*) "(.*?)", (-?\d+) (-?\d+)/gm)];
  return [...scope.matchAll(/^\s*\.port_info \d+ \/(INPUT|OUTPUT|INOUT) (\d+) "(.*)";/gm)].map((match): Port => {
    const [, direction, width, name] = match;
    const [, kind, , left, right] = nets.find((net) => net[2] === name) ?? [];
    return {
      name,
      direction: direction.toLowerCase() as Port['direction'],
      type: kind === '/real' ? 'real' : 'logic',
      width: Number(width),
      range: left !== undefined && width !== '1' ? [Number(left), Number(right)] : undefined,
    };
  });
}
