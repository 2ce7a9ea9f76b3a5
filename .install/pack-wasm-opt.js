/** Of Binaryen's ten programs wanet runs one, so it ships that one, unchanged but compressed, with its licence. */

import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';

mkdirSync('dist/binaryen', { recursive: true });
writeFileSync('dist/binaryen/wasm-opt.gz', gzipSync(readFileSync('node_modules/binaryen/bin/wasm-opt')));
copyFileSync('node_modules/binaryen/LICENSE', 'dist/binaryen/LICENSE');
