/** How meshes set the modem: Meshtastic's RadioInterface.cpp, and MeshCore's platformio.ini. */

const preset = (spreadingFactor: number, bandwidthHz: number, codingRate: number) => ({
  spreadingFactor,
  bandwidthHz,
  codingRate,
  preambleSymbols: 16,
});

export const LORA_PRESETS = {
  'short-turbo': preset(7, 500_000, 5),
  'short-fast': preset(7, 250_000, 5),
  'short-slow': preset(8, 250_000, 5),
  'medium-fast': preset(9, 250_000, 5),
  'medium-slow': preset(10, 250_000, 5),
  'long-turbo': preset(11, 500_000, 8),
  'long-fast': preset(11, 250_000, 5),
  'long-moderate': preset(11, 125_000, 8),
  'long-slow': preset(12, 125_000, 8),
  'very-long-slow': preset(12, 62_500, 8),
  meshcore: preset(8, 62_500, 5),
};
