import type { Command } from 'commander';
import {
  describeSchemes,
  findScheme,
  type JsonSchema,
  jsonSchemaOf,
  routesOf,
  SCHEMES,
  type Scheme,
} from '../../worker/entry/operations.ts';
import { flagOf } from './files/channel-file.ts';

function describeValues({ enum: choices, minimum, maximum, type, 'x-complex': isComplex }: JsonSchema): string {
  if (Array.isArray(choices)) return choices.join(' | ');
  if (minimum !== undefined && maximum !== undefined) return `${minimum} … ${maximum}`;
  return isComplex ? 'complex array' : String(type ?? 'value');
}

function describeFields(fields: Scheme['parameters'], spell: (name: string) => string): string[] {
  const { properties = {}, required = [] } = jsonSchemaOf(fields, 'input') as {
    properties?: Record<string, JsonSchema>;
    required?: string[];
  };
  return Object.entries(properties).flatMap(([name, field]) => {
    const usual = field.default === undefined ? '' : ` (default ${field.default})`;
    const note = required.includes(name) ? ' (required)' : usual;
    return [
      `  ${spell(name)} ${describeValues(field)}${note}`,
      ...(field.description ? [`      ${field.description}`] : []),
    ];
  });
}

function describeInFull(scheme: Scheme): string[] {
  const stored = (scheme.storedSizes?.() ?? []).map(
    ({ nt, columns, bits }) => `  Nt ${nt}, ${columns} column${columns > 1 ? 's' : ''}: ${bits.join(', ')} bits`,
  );
  return [
    `${scheme.id}: ${scheme.title}`,
    scheme.summary,
    `Source: ${scheme.source}`,
    `Operations: ${routesOf(scheme).join(', ')}`,
    '',
    'Parameters',
    ...describeFields(scheme.parameters, flagOf),
    '',
    'Feedback',
    ...describeFields(scheme.feedback as Scheme['parameters'], String),
    ...(stored.length > 0 ? ['', 'Stored codebooks', ...stored] : []),
  ];
}

function describeBriefly(): string[] {
  const width = Math.max(...SCHEMES.map(({ id }) => id.length));
  const lines = SCHEMES.map(({ id, summary }) => `${id.padEnd(width)}  ${summary}`);
  return [...lines, '', "`beamcheck schemes SCHEME` lists a scheme's parameters."];
}

export function addSchemesCommand(program: Command): void {
  program
    .command('schemes')
    .description("list the schemes, or one scheme's parameters")
    .argument('[scheme]')
    .option('--json', 'print what GET /v1/schemes answers')
    .action((id: string | undefined, options: { json?: boolean }) => {
      const scheme = id === undefined ? undefined : findScheme(id);
      const listed = (): object => ({ schemes: describeSchemes().schemes.filter((each) => !scheme || each.id === id) });
      console.log(
        options.json ? JSON.stringify(listed()) : (scheme ? describeInFull(scheme) : describeBriefly()).join('\n'),
      );
    });
}
