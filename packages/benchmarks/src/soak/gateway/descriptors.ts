import { fstatSync, readdirSync } from 'node:fs';

function isSocket(descriptor: string): boolean {
  try {
    return fstatSync(Number(descriptor)).isSocket();
  } catch {
    // The one through which the list was read is closed by now.
    return false;
  }
}

/** As the system sees them, so it counts those that no object remembers. It needs Linux or macOS. */
export function openDescriptors(): { all: number; sockets: number } {
  const descriptors = readdirSync('/dev/fd');
  return { all: descriptors.length, sockets: descriptors.filter(isSocket).length };
}
