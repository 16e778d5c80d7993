'use strict';
const assert = require('node:assert/strict');
const { test } = require('./editor');

const PROGRAM = `sub price { $_[0] * 2 }
sub total { $_[0] + $_[1] }
my $sum = total( price(3),
  price(4) ) + utf8::is_utf8('');
my @big = grep { $_ > 5 } 1 .. 1000;
1;
`;

async function scope(e, name) {
  return e.open((await e.scopes()).find((each) => each.name === name));
}

test('the calls of a statement are targets, and the chosen one is entered', PROGRAM, async (e) => {
  await e.runTo(3);
  assert.ok(e.capabilities.supportsStepInTargetsRequest);
  const { targets } = await e.ask('stepInTargets', { frameId: e.frames[0].id });
  assert.deepEqual(targets.map(({ label, line, column, endColumn }) => [label, line, column, endColumn]), [
    ['price (1 of 2)', 3, 18, 23],
    ['price (2 of 2)', 4, 3, 8],
    ['total', 3, 11, 16],
    ['utf8::is_utf8: utf8::is_utf8, written in C (XS)', 4, 16, 29],
  ]);
  await assert.rejects(e.ask('stepIn', { threadId: e.threadId, targetId: targets[3].id }), /written in C/);
  await assert.rejects(e.ask('stepIn', { threadId: e.threadId, targetId: 99 }), /no target 99/);
  await e.ask('stepIn', { threadId: e.threadId, targetId: targets[1].id });
  assert.equal((await e.halt()).at, 'main.pl:1');
  assert.equal(await e.value('$_[0]'), '4');
  assert.deepEqual((await e.ask('stepInTargets', { frameId: e.frames[1].id })).targets, []);
});

test('a step shows what its calls returned, and passes a one-line grep', PROGRAM, async (e) => {
  await e.runTo(3);
  await e.go('next');
  assert.deepEqual(Object.values(await scope(e, 'Returned')).map(({ name, value }) => `${name} = ${value}`),
    ['main::price = 6', 'main::price (2) = 8', 'main::total = 14']);
  assert.equal((await e.go('next')).at, 'main.pl:6');
  assert.equal(e.output('console'), '');
});

test('$_ is among the lexicals where the line uses it', PROGRAM, async (e) => {
  await e.runTo(5);
  assert.equal((await scope(e, 'Lexicals')).$_, undefined);
  await e.go('stepIn');
  assert.equal((await scope(e, 'Lexicals')).$_.value, '1');
});
