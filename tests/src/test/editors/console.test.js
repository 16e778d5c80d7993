'use strict';
const assert = require('node:assert/strict');
const { test } = require('./editor');

const PROGRAM = `my $n = 1;
$n++;
$n++;
print $n;`;

test('the console keeps its variables, and waits for an open bracket', PROGRAM, async (e) => {
  await e.runTo(2);
  assert.equal(await e.value('my @list = (', 'repl'), 'cont:');
  await e.value('$n, 41)', 'repl');
  await e.go('next');
  await e.value('p (', 'repl');
  assert.equal(await e.value('$list[0] + $list[1])', 'repl'), '42');
});

test('edit gives a link, and a breakpoint from the console follows its line', PROGRAM, async (e) => {
  await e.runTo(2);
  await e.breakAt('main.pl');
  await e.value('b 4', 'repl');
  e.write('main.pl', `# two\n# more\n${PROGRAM}`);
  await e.value('edit 4', 'repl');
  const link = await e.next('output', (body) => body.source);
  assert.deepEqual([link.source.path, link.line], [e.path('main.pl'), 6]);
  await e.ask('restart', {});
  await e.halt();
  assert.equal(await e.value('$n'), '3');
});

test('record on lets the editor step back', PROGRAM, async (e) => {
  await e.runTo(2);
  await e.value('record on', 'repl');
  await e.go('next');
  await e.go('next');
  await e.go('stepBack');
  assert.equal(await e.value('$n', 'repl'), '2');
});
