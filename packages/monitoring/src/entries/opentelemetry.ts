export { instrumentHystrix, type OpenTelemetryOptions } from '../opentelemetry/instrument.js';
