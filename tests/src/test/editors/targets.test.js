'use strict';
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const { once } = require('node:events');
const path = require('node:path');
const { test } = require('./editor');

const WORK = 'my $n = 41;\n$n++;\nprint "$n\\n";';

// Starts a perl with the settings that the console shows.
async function attach(e, settings, prepare, program) {
  await e.greet();
  await e.ask('attach', { port: 0, ...settings });
  await prepare();
  await e.ask('configurationDone');
  const [, loader] = e.output('console').match(/export PERL5DB='(.*)'/);
  return e.spawn('perl', ['-d', program], { env: { ...process.env, PERL5DB: loader } });
}

test('attach debugs a perl that someone else starts, and disconnect lets it run on', WORK, async (e) => {
  const perl = await attach(e, {}, () => e.breakAt('main.pl', 2, 3), 'main.pl');
  assert.equal((await e.halt()).at, 'main.pl:2');
  assert.match((await e.ask('threads')).threads[0].name, new RegExp(`process ${perl.pid}`));
  await e.value('$n = 99', 'repl');
  await e.ask('disconnect');
  assert.deepEqual([(await perl.ended)[0], perl.text], [0, '100\n']);
});

test('attach maps paths, and goes on listening when a program ends', { 'there/main.pl': WORK, 'here/main.pl': WORK }, async (e) => {
  await assert.rejects(e.ask('attach', { port: 70000 }), /'port' must be/);
  const pathMappings = { [e.path('there')]: e.path('here') };
  await attach(e, { pathMappings, agent: e.path('agent') }, () => e.breakAt('here/main.pl', 3), 'there/main.pl');
  await e.halt();
  assert.deepEqual([e.frames[0].source.path, e.frames[0].line], [e.path('here/main.pl'), 3]);
  await e.ask('continue', { threadId: e.threadId });
  await e.next('thread', (body) => body.reason === 'exited');
  assert.deepEqual(await e.ask('threads'), { threads: [] });
  assert.ok(!e.messages.some((message) => message.event === 'terminated'));
});

const WAITING = 'my $n = 20; $| = 1; print "ready\\n";\n<STDIN>;\nprint $n;';

test('attach with a process id looks into a perl on standby, and refuses to step it', WAITING, async (e) => {
  const agent = path.resolve(__dirname, '../../../../debugger-core/src/main/perl');
  const perl = e.spawn('perl', [`-I${agent}`, '-MDevel::Nacre::Standby', 'main.pl']);
  await once(perl.stdout, 'data');
  await e.greet();
  await e.ask('attach', { processId: perl.pid });
  await e.ask('configurationDone');
  await e.halt();
  assert.deepEqual([e.frames[0].source.path, await e.value('$n')], [e.path('main.pl'), '20']);
  await assert.rejects(e.ask('next', { threadId: e.threadId }), /started without -d/);
  await e.value('detach', 'repl');
  await e.next('terminated');
  perl.stdin.end();
  assert.deepEqual([(await perl.ended)[0], perl.text], [0, 'ready\n20']);
});

const STARTS = {
  'forked child': 'if (!fork) { work("other"); exit }\nwork("first");\nwait;',
  ithread: 'use threads; my $t = threads->create(\\&work, "other");\nwork("first");\n$t->join;',
};
const hasThreads = execFileSync('perl', ['-V:useithreads']).includes('define');

for (const [kind, start] of Object.entries(STARTS).filter(([name]) => name !== 'ithread' || hasThreads)) {
  test(`each ${kind} is a thread that stops and goes by itself`, `sub work { my $who = shift;\nprint "$who\\n" }\n${start}`, async (e) => {
    await e.begin({}, () => e.breakAt('main.pl', 2));
    const stopped = {};
    for (let round = 0; round < 2; round++) {
      await e.halt();
      stopped[await e.value('$who')] = { threadId: e.threadId, frameId: e.frames[0].id };
    }
    assert.equal((await e.ask('threads')).threads.length, 2);
    const { "'first'": first, "'other'": other } = stopped;
    const who = async ({ frameId }) => (await e.ask('evaluate', { expression: '$who', frameId })).result;
    assert.deepEqual([await who(first), await who(other)], ["'first'", "'other'"]);
    assert.deepEqual(await e.ask('continue', { threadId: other.threadId }), { allThreadsContinued: false });
    await e.next('output', (body) => body.output === 'other\n');
    assert.equal(await who(first), "'first'");
    e.threadId = first.threadId;
    assert.equal(await e.finish(), 0);
    assert.equal(e.output('stdout'), 'other\nfirst\n');
  });
}

// Stops a parent and its child. The frames are those of the parent.
async function stopBoth(e) {
  await e.begin({}, () => e.breakAt('main.pl', 2));
  const stops = [await e.next('stopped'), await e.next('stopped')];
  const [parent, child] = stops.map((stop) => stop.threadId).sort();
  e.threadId = parent;
  e.frames = (await e.ask('stackTrace', { threadId: parent })).stackFrames;
  return { parent, child };
}
const FORKS = `sub work { my $who = shift;\nprint "$who\\n" }\n${STARTS['forked child']}`;

test('singleThread says whether the other threads run too', FORKS, async (e) => {
  const { parent, child } = await stopBoth(e);
  assert.ok(e.capabilities.supportsSingleThreadExecutionRequests);
  await e.ask('next', { threadId: parent, singleThread: true });
  await e.halt();
  assert.equal((await e.ask('stackTrace', { threadId: child })).stackFrames[0].line, 2);
  assert.deepEqual(await e.ask('continue', { threadId: parent, singleThread: false }), { allThreadsContinued: true });
  assert.equal((await e.next('exited')).exitCode, 0);
  assert.equal(e.output('stdout'), 'first\nother\n');
});

test('the console stays with the target that it chose, until the editor chooses another frame', FORKS, async (e) => {
  const { child } = await stopBoth(e);
  assert.equal(await e.value('p $who', 'repl'), 'first');
  await e.value(`target ${child}`, 'repl');
  assert.deepEqual([await e.value('p $who', 'repl'), await e.value('$who', 'repl')], ['other', "'other'"]);
  assert.equal(await e.value('$who', 'watch'), "'first'");
  await e.value('1', 'repl', 1);
  assert.equal(await e.value('p $who', 'repl'), 'first');
});
