/** Where a tool comes from. */
export interface Packages {
  readonly debian: string;
  /** The whole advice, since Homebrew does not have every tool. */
  readonly macOS: string;
  readonly msys2: string;
}

export function installHint({ debian, macOS, msys2 }: Packages): string {
  if (process.platform === 'darwin') return macOS;
  return process.platform === 'win32' ? `in MSYS2, pacman -S ${msys2}` : `sudo apt install ${debian}`;
}
