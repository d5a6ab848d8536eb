import { type Health, HEALTHS, type Row } from '../report.js';
import { type Order, ORDERS } from './order.js';

/** What the reader has chosen to see. It lives in the URL's fragment, so a link shows a colleague the same. */
export interface Choices {
  readonly filter: string;
  readonly health: Health | '';
  readonly sort: Order;
  readonly view: 'cards' | 'list';
  /** The key of the row whose details are open. */
  readonly show: string;
}

export type Choose = (change: Partial<Choices>) => void;

const USUAL: Choices = { filter: '', health: '', sort: 'worst', view: 'cards', show: '' };

export function readChoices(): Choices {
  const written = new URLSearchParams(location.hash.slice(1));
  return {
    filter: written.get('filter') ?? USUAL.filter,
    health: HEALTHS.find((health) => health === written.get('health')) ?? USUAL.health,
    sort: (Object.keys(ORDERS) as Order[]).find((order) => order === written.get('sort')) ?? USUAL.sort,
    view: written.get('view') === 'list' ? 'list' : USUAL.view,
    show: written.get('show') ?? USUAL.show,
  };
}

export function writeChoices(choices: Choices): void {
  const unusual = Object.entries(choices).filter(([name, value]) => value !== USUAL[name as keyof Choices]);
  const url = new URL(location.href);
  url.hash = String(new URLSearchParams(unusual));
  try {
    history.replaceState(null, '', url);
  } catch {
    // Browsers refuse this when it comes too often, or the URL has credentials. Only the link is lost.
  }
}

/** Every word of the filter must be in the name, the group or the pool. */
export function matcher({ filter, health }: Choices): (row: Row) => boolean {
  const words = filter.toLowerCase().split(/\s+/);
  return (row) => {
    const text = [row.name, row.group, row.pool].join(' ').toLowerCase();
    return (health === '' || row.health === health) && words.every((word) => text.includes(word));
  };
}
