import type { Command } from 'commander';

export function addAgentCommand(_program: Command): void {}
