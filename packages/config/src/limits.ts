/** Past any of these, reading stops with an error. The docs of each source state them. */
export const LIMITS = {
  fileBytes: 1024 * 1024,
  answerBytes: 4 * 1024 * 1024,
  nesting: 64,
  aliases: 1000,
  keys: 20_000,
  yamlTokens: 200_000,
  keyLength: 1024,
  profiles: 100,
  placeholderDepth: 32,
  placeholders: 1000,
  expandedLength: 65_536,
  placeholdersInAll: 100_000,
  expandedInAll: 16 * 1024 * 1024,
  overrides: 1000,
  eventBytes: 65_536,
} as const;
