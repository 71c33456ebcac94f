import type { Fields } from './answers.ts';
import { jsonLines } from './format.ts';
import { queryOf } from './query.ts';

/** A `feedback` call. With a file, the fields go in the query string. */
export interface CallToCopy {
  readonly url: string;
  readonly fields: Fields;
  readonly fileName?: string;
  /** The snippet then reads it from the environment: a token never appears in one. */
  readonly needsToken: boolean;
}

const TOKEN_VARIABLE = 'BEAMCHECK_TOKEN';

function urlOf({ url, fields, fileName }: CallToCopy): string {
  return fileName === undefined ? url : url + queryOf(fields);
}

function mediaType({ fileName }: CallToCopy): string {
  return fileName === undefined ? 'application/json' : 'application/octet-stream';
}

function shellString(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

function curl(call: CallToCopy): string {
  const lines = [
    // Without --globoff, curl takes the brackets of an IPv6 address for a range.
    `curl ${call.url.includes('[') ? '--globoff ' : ''}${shellString(urlOf(call))}`,
    `-H 'Content-Type: ${mediaType(call)}'`,
    ...(call.needsToken ? [`-H "Authorization: Bearer $${TOKEN_VARIABLE}"`] : []),
    // The body comes on standard input, since an argument has a length limit.
    call.fileName === undefined
      ? `--data-binary @- <<'JSON'\n${jsonLines(call.fields)}\nJSON`
      : `--data-binary ${shellString(`@./${call.fileName}`)}`,
  ];
  return lines.join(' \\\n  ');
}

/** JSON is Python but for three words, which are left alone inside strings. */
function asPython(json: string): string {
  const words: Readonly<Record<string, string>> = { true: 'True', false: 'False', null: 'None' };
  return json.replace(/"(?:[^"\\]|\\.)*"|true|false|null/g, (token) => words[token] ?? token);
}

function python(call: CallToCopy): string {
  const body =
    call.fileName === undefined
      ? [`body = json.dumps(${asPython(jsonLines(call.fields))}).encode()`]
      : [`with open(${JSON.stringify(call.fileName)}, "rb") as file:`, '    body = file.read()'];
  return [
    'import json',
    ...(call.needsToken ? ['import os'] : []),
    'from urllib.request import Request, urlopen',
    '',
    `url = ${JSON.stringify(urlOf(call))}`,
    // Cloudflare turns away urllib's own User-Agent on some domains.
    `headers = {"Content-Type": "${mediaType(call)}", "User-Agent": "beamcheck"}`,
    ...(call.needsToken ? [`headers["Authorization"] = "Bearer " + os.environ["${TOKEN_VARIABLE}"]`] : []),
    ...body,
    'with urlopen(Request(url, body, headers)) as response:',
    '    answer = json.load(response)',
    'print(answer)',
  ].join('\n');
}

/** A character vector cannot span lines, so a control character is spliced in by its code. */
function matlabString(text: string): string {
  const literal = `'${text.replaceAll("'", "''")}'`;
  const spliced = literal.replace(/\p{Cc}/gu, (character) => `' char(${character.charCodeAt(0)}) '`);
  return spliced === literal ? literal : `[${spliced}]`;
}

/** The body goes as text, since `jsonencode` would drop every axis of length one. */
function matlabBody({ fields, fileName }: CallToCopy): string[] {
  if (fileName !== undefined) {
    return [`file = fopen(${matlabString(fileName)});`, "body = char(fread(file, Inf, 'uint8')');", 'fclose(file);'];
  }
  const lines = jsonLines(fields).split('\n');
  return [`body = [${lines.map((line) => matlabString(line)).join(' ...\n  ')}];`];
}

function matlab(call: CallToCopy): string {
  const options = [
    `'MediaType', '${mediaType(call)}', 'Timeout', 60`,
    // One character a byte.
    ...(call.fileName === undefined ? [] : ["'CharacterEncoding', 'ISO-8859-1'"]),
    ...(call.needsToken ? [`'HeaderFields', {'Authorization', ['Bearer ' getenv('${TOKEN_VARIABLE}')]}`] : []),
  ];
  return [
    `url = ${matlabString(urlOf(call))};`,
    ...matlabBody(call),
    `options = weboptions(${options.join(', ...\n  ')});`,
    'answer = webwrite(url, body, options)',
  ].join('\n');
}

export const SNIPPETS: Readonly<Record<string, (call: CallToCopy) => string>> = {
  curl,
  Python: python,
  MATLAB: matlab,
};
