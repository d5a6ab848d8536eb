import { defineFilter } from '../catalogue/factory.js';

export const SaveSession = defineFilter({
  parameters: {},
  create(_, context) {
    const { saveSession } = context.supplied;
    if (saveSession === undefined) {
      context.warn("it saves nothing, since the extensions have no 'saveSession'.");
    }
    return async (exchange, next) => {
      await saveSession?.(exchange);
      return next(exchange);
    };
  },
});
