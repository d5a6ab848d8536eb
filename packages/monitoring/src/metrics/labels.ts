import { type CollapserState, type CommandState, type Pool, warnOnce } from '@hystrix-ts/core';

export type Labels = Readonly<Record<string, string>>;

/** Past this many, keys are being made from data, and each would be a series for ever. */
const MOST_LABEL_SETS = 2000;
const OTHERS = '(other)';

/** Gives labels to things of one kind. Equal labels are one object, so they can be the key of a map. */
class Labeller<Subject extends object> {
  private readonly bySubject = new WeakMap<Subject, Labels>();
  private readonly byText = new Map<string, Labels>();
  private others: Labels | undefined = undefined;

  constructor(
    private readonly kind: string,
    private readonly write: (subject: Subject) => Labels,
  ) {}

  of(subject: Subject): Labels {
    let labels = this.bySubject.get(subject);
    if (labels === undefined) this.bySubject.set(subject, (labels = this.intern(this.write(subject))));
    return labels;
  }

  private intern(labels: Labels): Labels {
    const text = JSON.stringify(labels);
    if (!this.byText.has(text) && this.byText.size < MOST_LABEL_SETS) this.byText.set(text, labels);
    return this.byText.get(text) ?? this.overflow(labels);
  }

  private overflow(labels: Labels): Labels {
    warnOnce(
      `There are over ${MOST_LABEL_SETS} ${this.kind}; the metrics count further ones as '${OTHERS}'. ` +
        'Keep data such as ids out of keys; partitionKey gives each tenant a circuit without a label.',
    );
    return (this.others ??= Object.fromEntries(Object.keys(labels).map((name) => [name, OTHERS])));
  }
}

/** A label depends on nothing but its own subject, so a series keeps its name whatever is defined later. */
export class Labellers {
  readonly commands = new Labeller<CommandState>('commands', ({ identity, groupKey }) => ({
    command: identity.key,
    group: groupKey,
  }));
  readonly pools = new Labeller<Pool>('pools', ({ key }) => ({ pool: key }));
  readonly collapsers = new Labeller<CollapserState>('collapsers', ({ identity }) => ({
    collapser: identity.key,
  }));
}
