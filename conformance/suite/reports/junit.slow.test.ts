import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { junitReport } from './junit.ts';
import { hostileReport } from './testing/hostile-report.ts';

const READ = `
import json, sys, xml.etree.ElementTree as tree
root = tree.parse(sys.stdin.buffer).getroot()
counted = {tag: len(root.findall('.//' + tag)) for tag in ('testcase', 'failure', 'error', 'skipped')}
print(json.dumps({'counted': counted, **root.attrib}))
`;

it('is XML to a strict parser, whatever the implementation said, and its counts add up', () => {
  const output = execFileSync('/usr/bin/python3', ['-c', READ], { input: junitReport(hostileReport()) });
  expect(JSON.parse(output.toString())).toEqual({
    name: expect.stringContaining('<script>alert(1)</script>"\'&]]>'),
    counted: { testcase: 7, failure: 2, error: 1, skipped: 3 },
    tests: '7',
    failures: '2',
    errors: '1',
  });
});
