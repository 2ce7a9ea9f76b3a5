import type { Command } from 'commander';
import { printJson } from '../print.js';

export function addSchemaCommand(program: Command): void {
  program
    .command('schema')
    .description('print the JSON Schema of scenarios, for editors')
    .action(async () => printJson((await import('../../scenario/schema.js')).scenarioJsonSchema()));
}
