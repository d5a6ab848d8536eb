// Not read at import, since the first use of `performance` loads a module.
let lastWall = Infinity;
let lastSteady = Infinity;
let elapsed = 0;

/**
 * Whole milliseconds since the first reading; never less than before.
 *
 * Neither of Node's clocks will do alone: the wall clock can be set back, and the steady one stands still
 * while an instance is frozen. So each step is the longer of the two. The steady clock is read only when the
 * wall clock has moved, which leaves one reading per call under load.
 */
export function now(): number {
  const wall = Date.now();
  if (wall !== lastWall) {
    const steady = performance.now();
    elapsed += Math.max(wall - lastWall, Math.floor(steady - lastSteady), 0);
    lastWall = wall;
    lastSteady = steady;
  }
  return elapsed;
}
