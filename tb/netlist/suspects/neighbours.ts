import { append } from '../../support/group-by';
import { type Site, lineKeyOf } from './site';

/** Lines that share a signal can often do each other's work, so an edit that helps on one points to the others. */
export class Neighbours {
  private readonly netsByLine: Map<string, Set<number>> = new Map();
  private readonly linesByNet: Map<number, string[]> = new Map();

  constructor(sites: readonly Site[]) {
    for (const site of sites) {
      const line = lineKeyOf(site);
      const nets = [...(this.netsByLine.get(line) ?? []), ...site.nets, ...(site.kept ?? [])];
      this.netsByLine.set(line, new Set(nets.filter((net) => net > 1)));
    }
    for (const [line, nets] of this.netsByLine) for (const net of nets) append(this.linesByNet, net, line);
  }

  /** From 0 to 1 for each line near a site, or near the signal that its edit brings in. One that many lines use says little. */
  of(site: Site, guard: number | undefined): Map<string, number> {
    const nearness = new Map([[lineKeyOf(site), 1]]);
    for (const net of [...(this.netsByLine.get(lineKeyOf(site)) ?? []), ...(site.kept ?? []), guard ?? 0]) {
      const lines = this.linesByNet.get(net) ?? [];
      for (const line of lines)
        nearness.set(line, Math.max(nearness.get(line) ?? 0, Math.min(1, 2 / Math.sqrt(lines.length))));
    }
    return nearness;
  }
}
