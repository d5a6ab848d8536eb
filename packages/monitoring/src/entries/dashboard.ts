export type { HystrixDashboard } from '../dashboard/handler.js';
export { type DashboardOptions, hystrixDashboard } from '../dashboard/this-process.js';
