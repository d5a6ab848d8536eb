/** What the other workspace packages may use. */
export * from './entries/dashboard.js';
export * from './entries/stream.js';

export type { InstanceStatus } from './dashboard/report.js';
export { isOwnName, serveDashboard } from './dashboard/standalone/server.js';
export { type StreamAddress, streamAddresses } from './dashboard/standalone/stream-address.js';
export { type MetricsPage, metricsPage } from './prometheus/page.js';
export { currentFrames } from './stream/current-frames.js';
