import DataLoader from 'dataloader';
import type { BatchLookup, Contender, InRequest } from '../contender.js';

function loaderPerRequest(body: BatchLookup): InRequest {
  return (work) => {
    const loader = new DataLoader(body);
    return work((id) => loader.load(id));
  };
}

export const contender: Contender = {
  cached: (body) => loaderPerRequest((ids) => Promise.all(ids.map(body))),
  batched: loaderPerRequest,
  batchedGlobally(body) {
    const loader = new DataLoader(body, { cache: false });
    return (id) => loader.load(id);
  },
};
