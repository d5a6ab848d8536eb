export {
  type MetricsRegistry,
  type PrometheusOptions,
  registerHystrixMetrics,
} from '../prometheus/register.js';
