'use strict';
const assert = require('node:assert/strict');
const { test } = require('./editor');

const PROGRAM = `my $total = 0;
sub add {
  $total += $_[0];
  print "added\\n";
  return $total;
}
sub twice {
  add(1);
  add(2);
}
twice();
`;

test('a frame is restarted with the values that it began with', PROGRAM, async (e) => {
  await e.runTo(5, { checkpoints: 20 });
  assert.ok(e.capabilities.supportsRestartFrame);
  await e.ask('restartFrame', { frameId: e.frames[1].id });
  const stop = await e.halt();
  assert.deepEqual([stop.reason, stop.at], ['restart', 'main.pl:8']);
  assert.equal(await e.value('$total'), '0');
  assert.match(e.output('console'), /Output since then is not undone/);
  assert.equal((await e.go('continue')).at, 'main.pl:5');
});

test('the main program cannot be restarted as a frame, and stays stopped', PROGRAM, async (e) => {
  await e.runTo(5, { checkpoints: 20 });
  await assert.rejects(e.ask('restartFrame', { frameId: e.frames[2].id }), /not in a sub/);
  assert.equal(await e.value('$total'), '1');
});

test('no copies are kept until they are asked for', PROGRAM, async (e) => {
  await e.runTo(5);
  await assert.rejects(e.ask('restartFrame', { frameId: e.frames[1].id }),
    /Add "checkpoints": 20 to the launch configuration.*debug console: o checkpoints=20$/);
  await e.value('o checkpoints=20', 'repl');
  await e.go('continue');
  await e.ask('restartFrame', { frameId: e.frames[0].id });
  assert.equal((await e.halt()).at, 'main.pl:3');
});
