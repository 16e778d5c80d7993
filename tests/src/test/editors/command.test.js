'use strict';
const assert = require('node:assert/strict');
const { test } = require('./editor');

const SUITE = {
  't/a.t': 'use Test::More tests => 1;\npass;',
  't/b.t': 'use Test::More tests => 1;\nmy $n = 3;\nis $n, 4;',
};

test('a command runs to a breakpoint in a later test, and ends with its status', SUITE, async (e) => {
  await e.begin({ program: undefined, command: ['prove'], args: ['t'] }, () => e.breakAt('t/b.t', 3));
  assert.equal((await e.halt()).at, 'b.t:3');
  assert.equal(await e.value('$n'), '3');
  assert.equal(await e.finish(), 1);
  assert.match(e.output('stdout'), /t\/a.t \.+ ok[^]*Result: FAIL/);
});

test('a command that cannot be run is refused', SUITE, async (e) => {
  await e.greet();
  await assert.rejects(e.ask('launch', { command: ['no-such-thing'] }), /There is no command/);
  await assert.rejects(e.ask('launch', { command: 'prove t' }), /'command' must be an array/);
  await assert.rejects(e.ask('launch', { command: ['prove'], program: 't/a.t' }), /either 'program' or 'command'/);
  await assert.rejects(e.ask('launch', { command: ['prove'], record: true }), /cannot be recorded/);
});

if (process.platform === 'linux') {
  test('a blocked worker says where it is, and is paused there', 'pipe my $r, my $w;\nif (!fork) { sysread $r, my $byte, 1 }\nwait;', async (e) => {
    await e.begin({ program: undefined, command: ['perl', 'main.pl'] });
    let worker;
    while (!worker) {
      worker = (await e.ask('threads')).threads.find(({ name }) => name.endsWith('is blocked in sysread at main.pl:2'));
    }
    await e.ask('pause', { threadId: worker.id });
    assert.equal((await e.halt()).at, 'main.pl:2');
    assert.equal(e.threadId, worker.id);
  });
}
