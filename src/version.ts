import { createRequire } from 'node:module';

export const WANET_VERSION: string = createRequire(import.meta.url)('wanet/package.json').version;
