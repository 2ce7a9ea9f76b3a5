import { LORA_PRESETS } from './models/lora-presets.js';

/** The keys that the preset of this radio sets. It has yet to be checked, so an unknown preset sets none. */
export function presetKeysOf(radio: unknown): Record<string, unknown> {
  const { model, preset } = Object(radio);
  return model === 'lora' && Object.hasOwn(LORA_PRESETS, preset) ? Object(LORA_PRESETS)[preset] : {};
}

/** Before the schema fills in its own defaults. A key that is given overrules the preset. */
export function withPreset(radio: unknown): unknown {
  const missing = Object.entries(presetKeysOf(radio)).filter(([key]) => Object(radio)[key] === undefined);
  return missing.length > 0 ? { ...Object(radio), ...Object.fromEntries(missing) } : radio;
}
