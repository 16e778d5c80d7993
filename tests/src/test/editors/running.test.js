'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { faultOf } = require('./protocol');
const { test, isAlive, root } = require('./editor');

test('a whole run of a sample, led by the client itself', {}, async (e) => {
  const program = path.join(root, 'samples/zoo.pl');
  const line = fs.readFileSync(program, 'utf8').split('\n').findIndex((text) => text.includes('->speak')) + 1;
  e.defaultTimeout = 100_000;
  await e.hitBreakpoint({ program }, { path: program, line, verified: false });
  assert.equal((await e.halt()).reason, 'breakpoint');
  const animal = (await e.open((await e.scopes())[0])).$animal;
  assert.match(animal.value, /^Animal::Dog /);
  assert.equal((await e.open(animal)).name.value, "'Rex'");

  assert.equal((await e.go('stepIn')).reason, 'step');
  assert.match(e.frames[0].name, /^Animal.*::speak$/);
  assert.equal(e.frames[1].source.path, program);
  await e.go('stepOut');
  const returned = (await e.scopes()).find((scope) => scope.name === 'Returned');
  assert.match(Object.values(await e.open(returned))[0].value, /Rex/);
  assert.equal((await e.go('next')).at, `zoo.pl:${line}`);
  assert.equal(await e.finish(), 0);
  assert.match(e.output('stdout'), /meals served\n$/);
  assert.match(e.output('console'), /^scalar context return from Animal::Dog::speak: .*\n$/);

  assert.match(faultOf({ seq: 1, type: 'event', event: 'stopped', body: {} }), /reason/);
  assert.match(faultOf({ seq: 1, type: 'event', event: 'exited', body: { exitCode: 0, x: 1 } }), /additional/);
});

test('the program gets its arguments, folder and environment', {
  'caf\u00e9.pl': 'use Mine; print join("|", @ARGV, @ENV{qw(ADDED GONE)}, -e "inc", $^W, scalar <STDIN>); warn "w\\n"; exit 3',
  'inc/Mine.pm': '1;',
}, async (e) => {
  await e.greet();
  await e.ask('configurationDone');
  await e.ask('launch', {
    program: 'caf\u00e9.pl', cwd: e.folder, args: ['a b', '', '\u00e9\u2603', 7], includeDirs: ['inc'],
    perlArgs: ['-X'], env: { ADDED: '\u00fc', GONE: null },
  });
  assert.equal(await e.finish(), 3);
  assert.equal(e.output('stdout'), 'a b||\u00e9\u2603|7|\u00fc||1|0|');
  assert.equal(e.output('stderr'), 'w\n');
}, { GONE: 'here' });

test('bad requests are refused in words, and the adapter goes on', 'print 1 +;', async (e) => {
  await e.greet();
  const program = e.path('main.pl');
  for (const [command, args, why] of [
    ['launch', {}, /'program' must be/],
    ['launch', { program: e.path('absent.pl') }, /no file/],
    ['launch', { program, cwd: e.path('absent') }, /no folder/],
    ['launch', { program, perl: 'no-such-perl' }, /Cannot find 'no-such-perl'/],
    ['launch', { program, args: 'a b' }, /'args' must be an array/],
    ['launch', { program, env: { 'A=B': '1' } }, /'env' must be/],
    ['launch', { program, stopOnEntry: 'yes' }, /true or false/],
    ['launch', { program, console: 'integratedTerminal' }, /no terminal/],
    ['stackTrace', { threadId: 1 }, /No program/],
    ['stackTrace', { threadId: 'one' }, /wrong type/],
    ['setBreakpoints', {}, /lacks 'source'/],
    ['variables', { variablesReference: 99 }, /earlier stop/],
    ['disassemble', {}, /does not support/],
  ]) {
    await assert.rejects(e.ask(command, args), why);
  }
  e.outputStream.write('Content-Length: 5\r\n\r\n{]]]]');
  assert.deepEqual(await e.ask('threads'), { threads: [] });
  await e.begin();
  assert.equal(await e.finish(), 255);
  assert.match(e.output('stderr'), /syntax error/);
});

test('pause stops a busy program and an endless expression; disconnect ends it', `
print "going\\n";
1 while 1;`, async (e) => {
  await e.begin();
  await e.next('output');
  [{ id: e.threadId }] = (await e.ask('threads')).threads;
  await assert.rejects(e.ask('stackTrace', { threadId: e.threadId }), /running/);
  const stop = await e.go('pause');
  assert.deepEqual([stop.reason, stop.at], ['pause', 'main.pl:2']);

  const endless = assert.rejects(e.value('print "in\\n"; 1 while 1', 'repl'), /nterrupted/);
  await e.next('output', (body) => body.output === 'in\n');
  await e.ask('pause', { threadId: e.threadId });
  await endless;

  const pid = Number(await e.value('$$'));
  await e.ask('disconnect');
  await e.ended;
  assert.ok(!isAlive(pid));
});

test('the program ends when the editor goes without a word', '1;\n1;', async (e) => {
  await e.runTo(2);
  const pid = Number(await e.value('$$'));
  e.adapter.stdin.end();
  await e.ended;
  assert.ok(!isAlive(pid));
});

test('restart keeps breakpoints and takes new arguments; terminate runs END blocks', `
END { print "end @ARGV\\n" }
my $x = 1;
$x++;`, async (e) => {
  await e.begin({ args: ['old'], stopOnEntry: true }, () => e.breakAt('main.pl', { line: 3, hitCondition: '1' }));
  assert.equal((await e.halt()).reason, 'entry');
  assert.equal((await e.go('continue')).at, 'main.pl:3');
  await e.ask('restart');
  assert.equal((await e.halt()).reason, 'entry');
  assert.equal((await e.go('continue')).at, 'main.pl:3');
  await e.value('R', 'repl');
  assert.equal((await e.halt()).reason, 'entry');
  await e.ask('restart', { arguments: { program: e.path('main.pl'), args: ['new'] } });
  assert.equal((await e.halt()).at, 'main.pl:3');
  assert.equal(await e.value('$ARGV[0]'), "'new'");
  assert.ok(!e.messages.some((message) => message.event === 'terminated'));
  await e.ask('terminate');
  await e.next('terminated');
  assert.match(e.output('stdout'), /end new\n$/);
});

test('noDebug stops nowhere', '$DB::single = 1;\nprint "ran";', async (e) => {
  await e.begin({ noDebug: true, stopOnEntry: true }, () => e.breakAt('main.pl', 2));
  assert.equal(await e.finish(), 0);
  assert.equal(e.output('stdout'), 'ran');
});

test("in the editor's terminal the program reads its input, and its status arrives", `
my $line = <STDIN>;
print "got $line@ARGV $ENV{ADDED}$ENV{GONE}$ENV{PERL5DB}";
exit 4;`, async (e) => {
  await e.greet({ supportsRunInTerminalRequest: true });
  let terminal;
  e.on('reverse', (request) => {
    const { args, cwd } = request.arguments;
    terminal = e.spawn(args[0], args.slice(1), { cwd, env: { ...process.env, GONE: 'here' } });
    terminal.stdin.write('typed\n');
    e.reply(request, { success: true, body: {} });
  });
  await e.runTo(2, { console: 'integratedTerminal', args: ['$a "b"', ''], env: { ADDED: '\u00e9', GONE: null } });
  const first = terminal;
  await e.ask('restart');
  await first.ended;
  await e.halt();
  assert.equal(await e.value('$line'), '"typed\\n"');
  assert.equal(await e.finish(), 4);
  await terminal.ended;
  assert.equal(terminal.text, 'got typed\n$a "b"  \u00e9');
}, { GONE: 'here' });

test('a terminal that the editor refuses ends the session', '1;', async (e) => {
  await e.greet({ supportsRunInTerminalRequest: true });
  e.on('reverse', (request) => e.reply(request, { success: false, message: 'no room' }));
  await assert.rejects(e.begin({ console: 'externalTerminal' }), /no room/);
  await e.next('terminated');
});

test('a client that counts from 0 and names files by URI', '1;\n2;\n3;', async (e) => {
  await e.greet({ linesStartAt1: false, columnsStartAt1: false, pathFormat: 'uri' });
  const uri = pathToFileURL(e.path('main.pl')).href;
  await e.begin({}, () => e.ask('setBreakpoints', { source: { path: uri }, breakpoints: [{ line: 0 }] }));
  await e.halt();
  assert.deepEqual([e.frames[0].line, e.frames[0].column, e.frames[0].source.path], [0, 0, uri]);
});

test('a recorded run steps back, and nothing runs again', `
my $n = 0;
$n++;
print "$n\\n";
$n++;
$n++;`, async (e) => {
  await e.runTo(5, { recordTo: 'run.nacre' });
  assert.deepEqual(await e.next('capabilities'), { capabilities: { supportsStepBack: true } });
  const seen = async (command) => `${(await e.go(command)).at} ${(await e.open((await e.scopes())[0])).$n?.value}`;
  assert.equal(await seen('stepBack'), 'main.pl:4 1');
  await e.breakAt('main.pl', 2);
  assert.equal(await seen('reverseContinue'), 'main.pl:2 0');
  assert.equal(await e.value('$n', 'hover'), '0');
  await e.go('stepBack');
  await assert.rejects(e.go('stepBack'), /first step/);
  assert.equal(await seen('next'), 'main.pl:2 0');
  assert.equal(await seen('continue'), 'main.pl:5 2');
  await e.value('back', 'repl');
  assert.equal((await e.halt()).at, 'main.pl:4');
  await e.go('next');
  assert.equal(await e.finish(), 0);
  assert.equal(e.output('stdout'), '1\n');
  assert.ok(fs.statSync(e.path('run.nacre')).size > 0);
});

test("a test finds its distribution's lib, after the folders that are named", {
  'dist/t/deep/one.t': 'use Mine; use Both; print "$Mine::from $Both::from"',
  'dist/lib/Mine.pm': '$Mine::from = "lib"',
  'dist/lib/Both.pm': '$Both::from = "lib"',
  'inc/Both.pm': '$Both::from = "inc"',
}, async (e) => {
  await e.begin({ program: 'dist/t/deep/one.t', includeDirs: ['inc'] });
  assert.equal(await e.finish(), 0);
  assert.equal(e.output('stdout'), 'lib inc');
});

test("stepping out writes one line, and the console's r the whole value", `
sub rows {
    return map { { id => $_ } } 1 .. 50;
}
my @first = rows();
my @second = rows();
1;`, async (e) => {
  await e.runTo(4);
  await e.go('stepIn');
  await e.go('stepOut');
  assert.equal((await e.next('output')).output,
    'list context return from main::rows: ({id: 1}, {id: 2}, {id: 3}, {id: 4}, {id: 5}, \u2026)\n');
  await e.go('stepIn');
  assert.equal(e.output('console').split('\n').length, 2);
  await e.value('r', 'repl');
  await e.halt();
  assert.match(e.output('console'), /'id' => 50/);
});
