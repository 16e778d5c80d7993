// The parts of the specification that depend on what a client says of itself, or that few clients use.
'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { test, isAlive } = require('./editor');

const DATA = `
my ($i, @list, %seen) = (0, 1, 2);
my $self = bless {}, 'Dog';

sub unused {
    return 1;
}
print "$i @list $seen{a}[0]\\n";`;

test('a client that asks for types is sent them', DATA, async (e) => {
  await e.greet({ supportsVariableType: true });
  await e.runTo(7);
  assert.equal((await e.open((await e.scopes())[0])).$self.type, 'Dog');
  assert.equal((await e.look('$self')).type, 'Dog');
});

test('any other is sent no type, and the starts of completions as the specification counts them', DATA, async (e) => {
  await e.runTo(7);
  assert.equal((await e.open((await e.scopes())[0])).$self.type, undefined);
  assert.equal((await e.look('$self')).type, undefined);
  const { targets } = await e.ask('completions', { text: '1;\np $sel', line: 2, column: 7, frameId: e.frames[0].id });
  assert.deepEqual(targets, [{ label: '$self', start: 6, length: 4 }]);
});

test('an editor that counts the starts of completions from 0 is sent those', DATA, async (e) => {
  await e.greet({ clientID: 'neovim', columnsStartAt1: true });
  await e.runTo(7);
  const { targets } = await e.ask('completions', { text: 'p $sel', column: 7, frameId: e.frames[0].id });
  assert.deepEqual(targets, [{ label: '$self', start: 2, length: 4 }]);
});

test('breakpointLocations lists the lines that have a statement', { 'main.pl': DATA, 'Unused.pm': '1;' }, async (e) => {
  const lines = async (name, range) => (await e.ask('breakpointLocations', { source: { path: e.path(name) }, ...range }))
    .breakpoints.map((each) => each.line);
  await e.greet();
  assert.deepEqual(await lines('main.pl', { line: 1 }), []);
  await e.runTo(7);
  assert.deepEqual(await lines('main.pl', { line: 2, endLine: 99 }), [2, 5, 7]);
  assert.deepEqual([await lines('main.pl', { line: 2 }), await lines('main.pl', { line: 3 })], [[2], []]);
  assert.deepEqual(await lines('Unused.pm', { line: 1 }), []);
});

test('setExpression assigns to any lvalue, and evaluates it once', DATA, async (e) => {
  await e.runTo(7);
  const set = (expression, value) => e.ask('setExpression', { expression, value, frameId: e.frames[0].id });
  assert.equal((await set('@list', '7, 8 # two')).value, '[7, 8]');
  assert.equal((await set('$list[$i++]', '6 * 7')).value, '42');
  assert.equal((await e.open(await set('$seen{a}', "['new']")))['[0]'].value, "'new'");
  await assert.rejects(set('1 + 1', '3'), /Can't modify/);
  await assert.rejects(set('$absent', '3'), /Global symbol/);
  await assert.rejects(set('$i', ' '), /Write the new value/);
  await e.finish();
  assert.equal(e.output('stdout'), '1 42 8 new\n');
});

test('cancel interrupts an evaluation, drops one that waits, and leaves the program at its stop', DATA, async (e) => {
  await e.runTo(7);
  const begin = (...args) => ({ requestId: e.sequence, refused: assert.rejects(e.look(...args), /^Error: cancelled$/) });
  const cancel = ({ requestId, refused }) => Promise.all([e.ask('cancel', { requestId }), refused]);
  for (const [perl, context] of [['1 while 1', 'watch'], ['sleep 1000', 'repl'], ['x do { 1 while 1 }', 'repl']]) {
    await cancel(begin(perl, context));
  }
  const running = begin('print "in\\n"; 1 while 1', 'repl');
  await e.next('output', (body) => body.output === 'in\n');
  await Promise.all([cancel(begin('$i = 99')), cancel(running)]);
  await e.ask('cancel', { requestId: running.requestId });
  await e.ask('cancel');
  assert.equal(await e.value('$i'), '0');
  assert.equal(await e.finish(), 0);
});

for (const signal of ['SIGINT', 'SIGTERM']) {
  test(`${signal} ends the program in order, and the adapter with status 0`, 'END { mkdir "ended" }\n1;', async (e) => {
    await e.runTo(2);
    const pid = Number(await e.value('$$'));
    e.adapter.kill(signal);
    assert.deepEqual(await e.ended, [0, null]);
    assert.ok(!isAlive(pid));
    assert.ok(fs.existsSync(e.path('ended')));
  });
}

test('for dape, which sends no disconnect, the answer to terminate is the last message', 'END { print "end" }\n1;', async (e) => {
  await e.greet({ clientID: 'dape' });
  await e.runTo(2);
  await e.ask('terminate');
  assert.deepEqual(await e.ended, [0, null]);
  assert.equal(e.messages.at(-1).command, 'terminate');
  assert.equal(e.output('stdout'), 'end');
});
