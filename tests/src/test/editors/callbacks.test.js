'use strict';
const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const { test } = require('./editor');

const PROGRAM = `use Mojo::IOLoop;
sub plan { Mojo::IOLoop->timer(0 => \\&late) }
sub late { print "late\\n" }
plan();
Mojo::IOLoop->start;`;

async function stopInCallback(e, settings) {
  await e.runTo(3, settings);
  return (await e.ask('stackTrace', { threadId: e.threadId })).stackFrames;
}

if (process.env.CI || spawnSync('perl', ['-MMojo::IOLoop', '-e1']).status === 0) {
  test('a callback\'s stack goes on under a label, with frames that have no variables', PROGRAM, async (e) => {
    const [label, plan, main] = (await stopInCallback(e, {})).slice(-3);
    assert.deepEqual([label.name, label.presentationHint], ['scheduled with Mojo::IOLoop::timer', 'label']);
    assert.deepEqual([plan.name, main.line, main.source.path], ['main::plan', 4, e.path('main.pl')]);
    assert.deepEqual(await e.ask('scopes', { frameId: plan.id }), { scopes: [] });
    await assert.rejects(e.ask('evaluate', { expression: '1', frameId: plan.id }), /has returned/);
  });

  test('those frames come in pages like the others', PROGRAM, async (e) => {
    const whole = await stopInCallback(e, {});
    for (const [startFrame, frame] of whole.entries()) {
      const page = await e.ask('stackTrace', { threadId: e.threadId, startFrame, levels: 1 });
      assert.deepEqual(page.stackFrames, [frame]);
      assert.equal(page.totalFrames > startFrame + 1, frame !== whole.at(-1));
    }
  });

  test('asyncStacks can be turned off', PROGRAM, async (e) => {
    assert.ok((await stopInCallback(e, { asyncStacks: false })).every((frame) => frame.presentationHint !== 'label'));
  });
}
