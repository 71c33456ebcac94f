import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../runner/testing/scratch.ts';
import { AnswersTransport } from './answers.ts';

const scratch = scratchFolder();
const [A, B, BITS] = ['qegt/feedback/g/000', 'qegt/feedback/g/001', 'bit-allocation/feedback/g/000'];
const reading = (content) => new AnswersTransport(scratch.write(content), [A, B, BITS]);
const responseIn = async (content, id = A) => (await reading(content).ask({ id })).response;
const line = (id, index) => JSON.stringify({ id, response: { feedback: { index } } });
const utf16 = (text) => Buffer.from(text, 'utf16le');

describe('a file of answers', () => {
  it.for([
    ['reply lines', `${line(B, 1)}\n${line(A, 3)}`],
    ['a BOM and CRLF', `\uFEFF${line(A, 3)}\r\n\r\n`],
    ['UTF-16, as PowerShell redirects', utf16(`\uFEFF${line(A, 3)}\r\n`)],
    ['big-endian UTF-16 without a mark', utf16(`${line(A, 3)}\n`).swap16()],
    ['a log around the lines', Buffer.from(`Gr\xfc\xdfe\n# ${line(A, 3)}\ndone`, 'latin1')],
    ['one indented list', JSON.stringify([JSON.parse(line(A, 3))], null, 2)],
    ['a table', `id,index\n${A},3\n${B},1\n`],
    ['a table with full paths', `feedback.index,id\n3,${A}\n`],
    ['a table from pandas', `,id,feedback_index\n0,${A},3.0\n1,${B},1.0\n`],
    ['a sheet with a title', utf16(`\uFEFFBench run\r\n\r\nID\tIndex\r\n${A}\t3\r\n`)],
    ['columns between spaces', `id index\n${A} 3\n${B} 1\n`],
    ['ids as the index of a pandas table', `,index\n${A},3\n${B},1\n`],
    ['ids under another name', `Bench run\n\ncase;index\n${A};3\n`],
    ['flattened reply lines', `id,response.feedback.index\n${A},3\n`],
    ['JSON in a cell', `id,feedback\n${A},"{""index"": 3}"\n`],
    ['an exported table with a column added', `id,bits,channel.re[0][0],expected.feedback.index,index\n${A},2,1,0,3\n`],
  ])('may be %s', async ([, content]) => {
    expect(await responseIn(content)).toEqual({ feedback: { index: 3 } });
  });

  it('may spread an array over columns or put a list in a cell, with decimal commas', async () => {
    const table = `id;levels;bitsPerPhase[0];bitsPerPhase[1];gain;precoder[0];precoder[1]\n${BITS};1 3;1;2;2,5;0,5;0,5-1,5i\n`;
    expect(await responseIn(table, BITS)).toEqual({
      feedback: { levels: [1, 3], bitsPerPhase: [1, 2] },
      gain: 2.5,
      precoder: [0.5, '0.5-1.5i'],
    });
  });

  it.for([
    `id,bitsPerPhase,levels\n${BITS},8 8,1 200\n`,
    `id,bitsPerPhase_1,bitsPerPhase_2,levels_1,levels_2\n${BITS},8,8,1,200\n`,
    `id,Bits Per Phase,Levels\n${BITS},8 8,1 200\n`,
    `id,feedback_bits_per_phase_0,bits_per_phase_1,levels\n${BITS},8,8,1 200\n`,
    `levels,bitsPerPhase,id\n1 1 3,1 1 4,${BITS}1\n0 1 3,2 2 2,${BITS}2\n1 200,8 8,${BITS}\n`,
  ])('has its lists read from %j', async (table) => {
    expect(await responseIn(table, BITS)).toEqual({ feedback: { bitsPerPhase: [8, 8], levels: [1, 200] } });
  });

  it.for([
    ['a Python list', `id,precoder\n${A},"[(0.5+0j), (0.5-1.5j)]"`],
    ['a NumPy print', `id,precoder\n${A},"[0.5+0.j\n 0.5-1.5j]"`],
    ['mat2str', `id,precoder\n${A},[0.5+0i 0.5-1.5i]`],
    ['numbers between spaces', `id,precoder\n${A},0.5 + 0i  0.5 - 1.5i`],
    ['decimal commas', `id;precoder\n${A};0,5+0i 0,5-1,5i`],
    ['the columns of saved results', `id,precoder_0_re,precoder_1_re,precoder_0_im,precoder_1_im\n${A},0.5,0.5,0,-1.5`],
  ])('may give a precoder as %s', async ([, table]) => {
    expect(await responseIn(table)).toEqual({ precoder: { re: [0.5, 0.5], im: [0, -1.5] } });
  });

  it('may have its only decimal commas inside lists', async () => {
    expect(await responseIn(`id;precoder\n${A};0,5 -0,25\n`)).toEqual({ precoder: [0.5, -0.25] });
  });

  it('may set the thousands of one number apart, and name a field in words', async () => {
    const response = await responseIn(`id;index;feedback bits\n${A};1 023;10\n`);
    expect(response).toEqual({ feedback: { index: 1023 }, feedbackBits: 10 });
  });

  it('tells NaN, a refusal and an empty row apart', async () => {
    const answers = reading(`id,index,unsupported\n${A},NaN,\n${B},,too large\n${BITS},,\n`);
    const replies = await Promise.all([A, B, BITS].map((id) => answers.ask({ id })));
    expect(replies.map(({ kind }) => kind)).toEqual(['not-finite', 'unsupported', 'unanswered']);
  });

  it('must answer all of an operation or none of it', async () => {
    const answers = reading(line(A, 3));
    expect([(await answers.ask({ id: B })).kind, (await answers.ask({ id: BITS })).kind]).toEqual([
      'unanswered',
      'unsupported',
    ]);
  });

  it('cannot try two answers for one case', async () => {
    expect((await reading(`${line(A, 3)}\n${line(A, 2)}\n${line(A, 3)}`).ask({ id: A })).kind).toBe('unanswered');
  });

  it('has what was ignored pointed out', () => {
    expect(reading(`id,indx\n${A},3\nqegt/typo,1\n`).notes()).toEqual([
      expect.stringContaining('Did you mean "index"'),
      expect.stringContaining('qegt/typo'),
    ]);
  });

  it.for([
    ['1,2\n3,4\n', /header such as id,index/],
    [`${A},3\n${B},1\n`, /header such as id,index/],
    [JSON.stringify(JSON.parse(line(A, 3)), null, 2), /each on one line/],
    [`id,levels\n${BITS},1,2\n`, /Line 2 has more cells/],
    [`id,levels,levels\n${BITS},1,2\n`, /Two columns/],
  ])('is refused if it is %j', ([content, message]) => expect(() => reading(content)).toThrow(message));
});
