import type { Identity } from '../command/identity.js';
import { describe } from '../support/describe.js';
import { warnOnce } from '../support/warnings.js';

/** Past this many of one name, something is being defined per call, and listing them all would be a leak. */
const MOST_NAMESAKES = 100;

/** The states of commands, or of collapsers, in the order of their first use. */
export class Roster<State> {
  all: State[] = [];
  private readonly shared = new Map<string, State>();
  private readonly namesakes = new Map<string, number>();

  stateFor({ key, label, isShared }: Identity, create: () => State): State {
    const known = isShared ? this.shared.get(key) : undefined;
    if (known !== undefined) return known;
    const state = create();
    if (isShared) this.shared.set(key, state);
    const count = (this.namesakes.get(label) ?? 0) + 1;
    this.namesakes.set(label, count);
    if (count <= MOST_NAMESAKES || isShared) this.all.push(state);
    else {
      warnOnce(
        `${describe(label)} has been defined over ${MOST_NAMESAKES} times, each time with a state of its ` +
          'own; further ones are left out of the metrics. Define it once, or give it an explicit key.',
      );
    }
    return state;
  }

  clear(): void {
    this.all = [];
    this.shared.clear();
    this.namesakes.clear();
  }
}
