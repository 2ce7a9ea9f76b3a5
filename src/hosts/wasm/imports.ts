/** What wanet.h lets a WebAssembly agent call. */

import { optionWord, randomWord } from '../agent-abi/services.js';
import type { Import } from './wasi.js';
import type { WasmNode } from './wasm-node.js';

export const AGENT_SERVICES: Record<string, Import<WasmNode>> = {
  wanet_random: ({ context }) => randomWord(context),
  wanet_option: (node, name, scale, fallback) => optionWord(node.context, node.textAt(name), scale, fallback),
  wanet_log: (node, text) => node.context.log(node.textAt(text)),
  wanet_log_value: (node, label, value) => node.context.log(`${node.textAt(label)} ${value}`),
};
