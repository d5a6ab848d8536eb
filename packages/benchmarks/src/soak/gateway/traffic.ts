import { Agent } from 'node:http';
import { below, oneOf, weighted } from '../chance.js';
import { Parcel } from './parcel.js';
import { HEALTHY_TIMEOUT_MS, TROUBLED_ROUTES } from './routes-file.js';
import { AS_EVENTS, AS_WEBSOCKET, type Outcome, Visit } from './visit.js';

const HABITS = weighted({ gets: 50, uploads: 20, uploadsSlowly: 6, listens: 4, chats: 8 });
type Habit = (typeof HABITS)[number] | 'crawls';

const ROUTES = [...TROUBLED_ROUTES, 'healthy'];
const ONE_LEAVES_IN = 10;
const LONGEST_STAY_MS = 100;

/** The clients' side. It counts outcomes, and notes those that must not occur. */
export class Traffic {
  readonly outcomes = new Map<Outcome, number>();
  readonly wholeBy = new Set<Habit>();
  readonly faults = { hung: new Set<string>(), wrong: new Set<string>(), unhealthy: new Set<string>() };
  private readonly agent = new Agent({ keepAlive: true });

  constructor(private readonly url: string) {}

  visitAnyRoute(): Promise<void> {
    const habit = oneOf(HABITS);
    return this.visit(oneOf(ROUTES), habit, habit === 'listens' || below(ONE_LEAVES_IN) === 0);
  }

  /** An upload that takes longer than its circuit's timeout. */
  crawl(): Promise<void> {
    return this.visit('healthy', 'crawls', false);
  }

  hangUp(): void {
    this.agent.destroy();
  }

  private async visit(route: string, habit: Habit, leaves: boolean): Promise<void> {
    const visit = this.begin(`${this.url}/${route}`, habit);
    const stay = leaves ? setTimeout(() => visit.leave(), below(LONGEST_STAY_MS)) : undefined;
    const outcome = await visit.outcome;
    clearTimeout(stay);
    this.outcomes.set(outcome, (this.outcomes.get(outcome) ?? 0) + 1);
    const story = `a client that ${habit} at /${route}: ${outcome}`;
    if (outcome === 'whole') this.wholeBy.add(habit);
    else if (outcome === 'hung') this.faults.hung.add(story);
    else if (outcome === 'wrong' || outcome === 'unanswered') this.faults.wrong.add(story);
    else if (route === 'healthy' && outcome !== 'left') this.faults.unhealthy.add(story);
  }

  private begin(url: string, habit: Habit): Visit {
    if (habit === 'gets' || habit === 'listens' || habit === 'chats') {
      const headers = { gets: {}, listens: AS_EVENTS, chats: AS_WEBSOCKET }[habit];
      const visit = new Visit(url, this.agent, { headers });
      visit.onOpen = (tunnel) => tunnel?.end(visit.parcel.bytes);
      visit.request.end();
      return visit;
    }
    const parcel = new Parcel();
    const headers = oneOf([{ 'Content-Length': parcel.bytes.length }, { 'Transfer-Encoding': 'chunked' }]);
    const visit = new Visit(url, this.agent, { method: 'POST', headers }, parcel);
    const pause = habit === 'crawls' ? 0.75 * HEALTHY_TIMEOUT_MS : below(200);
    if (habit === 'uploads') visit.request.end(parcel.bytes);
    else void parcel.trickleInto(visit.request, pause).then(() => visit.request.end());
    return visit;
  }
}
