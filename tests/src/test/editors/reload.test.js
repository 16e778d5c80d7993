'use strict';
const assert = require('node:assert/strict');
const { test } = require('./editor');

const PROGRAM = `sub work {
  my $n = shift;
  $n += 1;
  return $n;
}
print work(1);
print work(1);`;
const EDITED = `# one\n# two\n${PROGRAM.replace('+= 1', '+= 40')}`;

async function reload(e) {
  assert.match(await e.value('reload', 'repl'), /changed main::work/);
  await e.halt();
}

test('a running call has its old text, and its caller the new line', PROGRAM, async (e) => {
  await e.runTo(3);
  e.write('main.pl', EDITED);
  await reload(e);
  const [call, caller] = e.frames;
  const { content } = await e.ask('source', { sourceReference: call.source.sourceReference });
  assert.equal(content.split('\n')[call.line - 1], '  $n += 1;');
  assert.deepEqual([caller.source.path, caller.line], [e.path('main.pl'), 8]);
});

test('a breakpoint that the editor has not sent again follows its line', PROGRAM, async (e) => {
  await e.runTo(4);
  e.write('main.pl', EDITED);
  await reload(e);
  await e.go('continue');
  assert.deepEqual([e.frames[0].line, await e.value('$n')], [6, '41']);
});

test('a breakpoint that the editor has moved stays there', PROGRAM, async (e) => {
  await e.runTo(3);
  e.write('main.pl', EDITED);
  await e.breakAt('main.pl', 5);
  await reload(e);
  await e.go('continue');
  assert.deepEqual([e.frames[0].line, await e.value('$n')], [5, '1']);
});
