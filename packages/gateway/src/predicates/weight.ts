import { alias, definePredicate, required } from '../catalogue/factory.js';
import { integer, name } from '../catalogue/kinds.js';

/** Each route of a group owns a stretch of the numbers below `total`. */
interface Group {
  total: number;
}

export const Weight = definePredicate({
  parameters: {
    group: alias(required(name), 'weight.group'),
    weight: alias(required(integer()), 'weight.weight'),
  },
  create({ group: groupName, weight }, { shared }) {
    const key = `Weight=${groupName}`;
    if (!shared.has(key)) shared.set(key, { total: 0 });
    const group = shared.get(key) as Group;
    const start = group.total;
    group.total += weight;
    return {
      test({ attributes }) {
        // One draw for the request, or it could miss every route of the group.
        if (!attributes.has(group)) attributes.set(group, Math.floor(Math.random() * group.total));
        const drawn = attributes.get(group) as number;
        return drawn >= start && drawn < start + weight;
      },
    };
  },
});
