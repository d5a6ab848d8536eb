import type {
  BATCH_CHECKS,
  Checked,
  KEY_CHECKS,
  METHOD_CHECKS,
  REMOVAL_CHECKS,
  SERVICE_CHECKS,
} from '@hystrix-ts/core';

export type MethodOptions = Checked<typeof METHOD_CHECKS>;
export type ClassOptions = Checked<typeof SERVICE_CHECKS> & { readonly isService?: true };
export type BatchOptions = Checked<typeof BATCH_CHECKS> & { readonly batchMethod: string };
export type KeyOptions = Checked<typeof KEY_CHECKS>;
export type RemovalOptions = Checked<typeof REMOVAL_CHECKS> & { readonly commandKey: readonly string[] };
