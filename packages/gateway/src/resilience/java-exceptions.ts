import { STATUS_CODES } from 'node:http';
import { HystrixRuntimeException } from '@hystrix-ts/core';
import { codeOf, GatewayError, UpstreamError } from '../exchange/gateway-error.js';
import { StatusFailure } from './circuit.js';

/** Which of Spring's two filters met a failure. Each library has its own exceptions. */
export type Library = 'Hystrix' | 'Resilience4j';

/** What Spring would have thrown. Routes name these in `Retry`, and fallbacks read them in headers. */
export interface JavaException {
  /** Its class, and then those that it extends. */
  readonly classes: readonly string[];
  readonly message: string;
  readonly cause?: JavaException;
}

const GATEWAY = 'org.springframework.cloud.gateway';
const ANY_EXCEPTION = ['java.lang.Exception', 'java.lang.Throwable'];
const RUNTIME = ['java.lang.RuntimeException', ...ANY_EXCEPTION];
const IO = ['java.io.IOException', ...ANY_EXCEPTION];
const SOCKET = ['java.net.SocketException', ...IO];
const CONNECT = ['java.net.ConnectException', ...SOCKET];
const STATUS = ['org.springframework.web.server.ResponseStatusException', ...RUNTIME];
const TIME_LIMIT = ['java.util.concurrent.TimeoutException', ...ANY_EXCEPTION];

export const CLASSES = {
  io: IO,
  refused: ['io.netty.channel.AbstractChannel$AnnotatedConnectException', ...CONNECT],
  connectTimeout: ['io.netty.channel.ConnectTimeoutException', ...CONNECT],
  unknownHost: ['java.net.UnknownHostException', ...IO],
  closed: ['reactor.netty.http.client.PrematureCloseException', ...IO],
  reset: SOCKET,
  handshake: ['javax.net.ssl.SSLHandshakeException', 'javax.net.ssl.SSLException', ...IO],
  // In Spring it does not extend Java's, which is nonetheless what many routes name when they mean it.
  responseTimeout: [`${GATEWAY}.support.TimeoutException`, ...TIME_LIMIT],
  noInstance: [`${GATEWAY}.support.NotFoundException`, ...STATUS],
  statusCode: [
    `${GATEWAY}.filter.factory.SpringCloudCircuitBreakerFilterFactory$CircuitBreakerStatusCodeException`,
    'org.springframework.web.client.HttpStatusCodeException',
    ...RUNTIME,
  ],
} as const;

function connectionClasses(code: string): readonly string[] {
  if (/^E(CONNREFUSED|HOSTUNREACH|NETUNREACH|ADDRNOTAVAIL)$/.test(code)) return CLASSES.refused;
  if (code === 'UND_ERR_CONNECT_TIMEOUT') return CLASSES.connectTimeout;
  if (code === 'ENOTFOUND' || code === 'EAI_AGAIN') return CLASSES.unknownHost;
  if (code === 'UND_ERR_SOCKET') return CLASSES.closed;
  if (code === 'ECONNRESET' || code === 'EPIPE') return CLASSES.reset;
  return /CERT|TLS|SSL|SIGNATURE/.test(code) ? CLASSES.handshake : IO;
}

function fromUpstream({ status, message, cause }: UpstreamError): JavaException {
  if (status === 504)
    return { classes: STATUS, message, cause: { classes: CLASSES.responseTimeout, message } };
  const classes = connectionClasses(codeOf(cause));
  return { classes, message, ...(classes === CLASSES.refused && { cause: { classes: CONNECT, message } }) };
}

function fromEngine(error: HystrixRuntimeException, library: Library): JavaException {
  const { failureType, commandKey, message } = error;
  const isHystrix = library === 'Hystrix';
  if (failureType === 'TIMEOUT') {
    const classes = isHystrix ? ['com.netflix.hystrix.exception.HystrixTimeoutException'] : TIME_LIMIT;
    return { classes, message };
  }
  if (failureType !== 'SHORTCIRCUIT') {
    return {
      classes: isHystrix ? RUNTIME : ['io.github.resilience4j.bulkhead.BulkheadFullException'],
      message,
    };
  }
  if (isHystrix) return { classes: RUNTIME, message: 'Hystrix circuit short-circuited and is OPEN' };
  return {
    classes: ['io.github.resilience4j.circuitbreaker.CallNotPermittedException'],
    message: `CircuitBreaker '${commandKey}' is OPEN and does not permit further calls`,
  };
}

function fromGateway({ status, message, cause }: GatewayError): JavaException {
  if (status === 504) return { classes: CLASSES.responseTimeout, message };
  const hasNoInstance = status === 503 && !(cause instanceof HystrixRuntimeException);
  return { classes: hasNoInstance ? CLASSES.noInstance : STATUS, message };
}

/** An error from the user's own code goes by its own name. */
export function javaExceptionOf(error: unknown, library: Library = 'Resilience4j'): JavaException {
  if (error instanceof HystrixRuntimeException) return fromEngine(error, library);
  if (error instanceof UpstreamError) return fromUpstream(error);
  if (error instanceof StatusFailure) {
    const { status } = error.response;
    const name = STATUS_CODES[status]?.toUpperCase().replace(/\W/g, '_') ?? '';
    return { classes: CLASSES.statusCode, message: `${status} ${name}`.trim() };
  }
  if (error instanceof GatewayError) return fromGateway(error);
  if (!(error instanceof Error)) return { classes: RUNTIME, message: typeof error === 'string' ? error : '' };
  const name = error.name === 'Error' ? error.constructor.name : error.name;
  return { classes: [name, ...RUNTIME], message: error.message };
}
