import type { FrameAdapter, Ports } from 'rtc-tb';

const SELECT = 0;
const DATA = 1;

export default function cartridge(ports: Ports): FrameAdapter {
  async function cycle(strobe: 'read' | 'write', port: number, byte: number): Promise<void> {
    ports.set('port', port);
    ports.set('wdata', byte);
    ports.set(strobe, 1);
    await ports.clock();
    ports.set(strobe, 0);
  }

  return {
    open: () => cycle('write', SELECT, 1),
    send: (nibble) => cycle('write', DATA, nibble),
    async receive() {
      await cycle('read', DATA, 0);
      return ports.get('rdata', 0x0f);
    },
    close: () => cycle('write', SELECT, 0),
  };
}
