import type { Kind, Row } from '../report.js';
import { Curve } from './curve.js';
import { html, setText } from './dom.js';
import { FigureList } from './figure-list.js';
import { COUNTS, HEADLINES, SPREADS } from './figures.js';
import type { Scene } from './scene.js';
import { differing, settingsLine } from './wording.js';

/** A card's numbers. */
export class CardBody {
  private readonly curve = new Curve();
  private readonly settings = html('span');
  private readonly differences = html('mark');
  private readonly lists: FigureList[];

  constructor(kind: Kind, parent: HTMLElement) {
    const headlines = new FigureList('headlines', HEADLINES[kind]);
    const counts = new FigureList('counts', COUNTS[kind]);
    const spread = new FigureList('spread', SPREADS[kind]);
    const settings = html('p', 'settings', this.settings, ' ', this.differences);
    this.lists = [headlines, counts, spread];
    parent.append(headlines.element, this.curve.element, counts.element, spread.element, settings);
  }

  show(row: Row, scene: Scene): void {
    const settings = scene.settingsOf(row);
    const track = scene.trackOf(row);
    this.curve.show(track?.rate, track?.badRate);
    setText(this.settings, settingsLine(row.kind, settings));
    setText(this.differences, differing(settings).length > 0 ? 'Settings differ' : '');
    for (const list of this.lists) list.show(row);
  }
}
