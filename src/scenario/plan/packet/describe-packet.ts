import { type PacketRadioSettings, radioModelOf, wakeHzOf } from '../../../radios/catalogue.js';
import type { Scenario } from '../../schema.js';
import { describeChannel } from '../channel-laws.js';

export function describeRadioParameters(radio: PacketRadioSettings): string[] {
  const wakeHz = wakeHzOf(radio);
  return [
    ...(radio.chip ? [`chip ${radio.chip}`] : []),
    ...(radioModelOf(radio).describe?.(radio) ?? []),
    ...(wakeHz ? [`waking at ${wakeHz} Hz`] : []),
  ];
}

/** A packet radio and its channel in one line. `scenario` has the radio's defaults. */
export function describePacketSetting(scenario: Scenario, shown: (value: number) => string): string {
  const { channel } = scenario;
  const radio = scenario.radio as PacketRadioSettings;
  return [
    `${radio.model} at ${channel.linkBudget?.txPowerDbm} dBm`,
    ...describeRadioParameters(radio),
    `carrier sense: ${radio.cca}`,
    ...(channel.links ? [] : [`α ${channel.alpha}`]),
    ...describeChannel(scenario, shown),
  ].join(', ');
}
