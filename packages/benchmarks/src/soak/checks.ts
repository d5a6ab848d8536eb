/** Prints one finding of a soak. A failed one makes the process exit with 1. */
export function check(claim: string, holds: boolean, evidence: string): void {
  console.log(`${holds ? 'ok    ' : 'FAILED'} ${claim}: ${evidence}`);
  if (!holds) process.exitCode = 1;
}

const MOST_HEAP_GROWTH_MB = 2;

export function heapMegabytes(): number {
  globalThis.gc!();
  return process.memoryUsage().heapUsed / 2 ** 20;
}

/** The first sample is left out, since code is still being compiled then. */
export function checkHeap([, first, ...later]: readonly number[]): void {
  const most = Math.max(...later);
  check(
    'The heap stays flat',
    later.length > 0 && most - first! < MOST_HEAP_GROWTH_MB,
    `${first?.toFixed(1)} MB after warming up, at most ${most.toFixed(1)} MB in ${later.length} later samples`,
  );
}
