'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { test } = require('./editor');

const LOOP = `
my %h = (k => "\\xc3\\xa9");
for my $i (1 .. 6) {
    $h{n} = $i;
    $h{m} = $i;
    $h{o} = $i;
}`;

test('a breakpoint is verified once its file loads, under the path that the editor gave', {
  'main.pl': 'use lib "real";\nrequire Late;\nLate::f();\nsub mine { 1 }\nmine();',
  'real/Late.pm': 'package Late;\nsub f {\n\n    return 1;\n}\n1;\n\n# the end\n',
}, async (e) => {
  fs.symlinkSync('real', e.path('link'));
  await e.begin({ stopOnEntry: true });
  await e.halt();
  const [moved, beyond] = await e.breakAt('link/Late.pm', 3, 8);
  assert.deepEqual([moved.verified, moved.reason], [false, 'pending']);
  const stop = await e.go('continue');
  assert.deepEqual(stop.hitBreakpointIds, [moved.id]);
  assert.equal(e.frames[0].source.path, e.path('link/Late.pm'));
  const changed = async ({ id }) => (await e.next('breakpoint', (body) => body.breakpoint.id === id)).breakpoint;
  assert.deepEqual(await changed(moved), { id: moved.id, verified: true, line: 4 });
  assert.match((await changed(beyond)).message, /not breakable/);

  const { breakpoints } = await e.ask('setFunctionBreakpoints', { breakpoints: [{ name: 'mine' }, { name: 'No::such' }] });
  assert.deepEqual(breakpoints.map((each) => each.verified), [true, false]);
  assert.equal((await e.go('continue')).reason, 'function breakpoint');
  assert.equal(e.frames[0].name, 'main::mine');
});

test('conditions and hit counts', LOOP, async (e) => {
  const wanted = [{ line: 3, condition: '$i == 2' }, { line: 4, hitCondition: '3' }, { line: 5, hitCondition: '> 4' }];
  await e.begin({}, () => e.breakAt('main.pl', ...wanted));
  const seen = [`${(await e.halt()).at} ${await e.value('$i')}`];
  // Sending the set again must not start the counts again.
  const again = await e.breakAt('main.pl', ...wanted, { line: 2, hitCondition: 'often' });
  assert.match(again[3].message, /hit count/);
  while (seen.length < 4) seen.push(`${(await e.go('continue')).at} ${await e.value('$i')}`);
  assert.deepEqual(seen, ['main.pl:3 2', 'main.pl:4 3', 'main.pl:5 5', 'main.pl:5 6']);
  assert.equal(await e.finish(), 0);
});

test('a log point writes its message and does not stop', LOOP, async (e) => {
  const logMessage = "\u00fc $i's @x \\{ {$h{n}} {$h{k}} {$h{none}} {1, 2} {} {";
  await e.begin({}, () => e.breakAt('main.pl', { line: 4, logMessage, condition: '$i == 5' }));
  assert.equal(await e.finish(), 0);
  assert.equal(e.output('console'), "\u00fc $i's @x { 5 \u00e9 undef 1 2 {} {\n");
});

test('exceptions and warnings', `
eval { die "ignored\\n" };
eval { die bless { code => 7 }, 'My::Error' };
warn "careful\\n";
sub f { my $local = 5; die "fatal\\n" }
f();`, async (e) => {
  await e.begin({}, () => e.ask('setExceptionBreakpoints', {
    filters: ['uncaught', 'warn'], filterOptions: [{ filterId: 'die', condition: 'My::Error' }],
  }));
  const info = () => e.ask('exceptionInfo', { threadId: e.threadId });
  const stop = await e.halt();
  assert.deepEqual([stop.reason, stop.at, (await info()).exceptionId], ['exception', 'main.pl:2', 'My::Error']);
  const { thrown } = await e.open((await e.scopes()).find((scope) => scope.name === 'Exception'));
  assert.equal((await e.open(thrown)).code.value, '7');
  assert.equal((await e.go('continue')).text, 'careful');
  await e.go('continue');
  assert.deepEqual(await info(), { exceptionId: 'die', description: 'fatal', breakMode: 'unhandled' });
  assert.equal(await e.value('$local'), '5');
  assert.notEqual(await e.finish(), 0);
});

test('the likely mistake behind an exception', `
my $rows = [1];
my $copy = \\$rows;
print @$copy;`, async (e) => {
  await e.begin({}, () => e.ask('setExceptionBreakpoints', { filters: ['uncaught'] }));
  await e.halt();
  const { description } = await e.ask('exceptionInfo', { threadId: e.threadId });
  assert.match(description, /^Not an ARRAY reference.*\n.*Likely mistake at main.pl line 2: /);
});

test('a failing test, and an exception that a subtest catches', `
use Test::More;
my $sum = 41;
is $sum, 42, 'adds up';
subtest inner => sub { die "deep\\n" };`, async (e) => {
  await e.begin({}, () => e.ask('setExceptionBreakpoints', { filters: ['uncaught', 'escape', 'fail'] }));
  const info = () => e.ask('exceptionInfo', { threadId: e.threadId });
  const stop = await e.halt();
  assert.deepEqual([stop.reason, stop.at, stop.text], ['exception', 'main.pl:3', "Failed test 'adds up': got 41, expected 42"]);
  assert.match((await info()).description, /got: 41\n *expected: 42/);
  const { got, expected } = await e.open((await e.scopes()).find((scope) => scope.name === 'Failing test'));
  assert.deepEqual([got.value, expected.value, await e.value('$sum')], ['41', '42', '41']);
  assert.equal((await e.go('continue')).at, 'main.pl:4');
  const { breakMode, description } = await info();
  assert.equal(breakMode, 'userUnhandled');
  assert.match(description, /^deep\nIt will be caught by Test::Builder::subtest at /);
  assert.notEqual(await e.finish(), 0);
});

test('a string eval has a source, which takes breakpoints', `
my $f = eval "sub {\\n  my \\$x = 1;\\n  \\$x + 1;\\n}";
$f->();
require Text::Abbrev;
1;`, async (e) => {
  await e.runTo(2);
  const { sources } = await e.ask('loadedSources');
  assert.ok(sources.some((source) => source.path === e.path('main.pl')));
  await e.go('stepIn');
  const { source } = e.frames[0];
  assert.match(source.name, /^\(eval \d+\)/);
  const { content } = await e.ask('source', { source, sourceReference: source.sourceReference });
  assert.equal(content, 'sub {\n  my $x = 1;\n  $x + 1;\n}\n');
  await e.ask('setBreakpoints', { source, breakpoints: [{ line: 3 }] });
  await e.go('continue');
  assert.deepEqual([e.frames[0].source, e.frames[0].line], [source, 3]);
  await e.breakAt('main.pl', 4);
  await e.go('continue');
  await e.next('loadedSource', (body) => body.source.name === 'Abbrev.pm');
});

test('a data breakpoint follows an object under another name, or a variable', `
my ($dog, $count) = (bless({ age => 1 }), 0);
my @pack = $dog;
undef $dog;
$pack[0]{age}++;
$count++;
$pack[0]{age}++;
$count++;
my %done;`, async (e) => {
  await e.runTo(3);
  const [lexicals] = await e.scopes();
  const info = ({ variablesReference }, name) => e.ask('dataBreakpointInfo', { variablesReference, name });
  const age = await info((await e.open(lexicals)).$dog, 'age');
  const count = await info(lexicals, '$count');
  assert.equal(age.description, '$dog->{age}');
  assert.equal((await e.ask('dataBreakpointInfo', { name: '%ENV', frameId: e.frames[0].id })).dataId, null);
  const set = async (...wanted) => (await e.ask('setDataBreakpoints', { breakpoints: wanted.map(({ dataId }) => ({ dataId })) })).breakpoints;
  const [first, second, unknown] = await set(age, count, { dataId: 'old' });
  assert.deepEqual([first.verified, second.verified, unknown.verified], [true, true, false]);

  const stop = await e.go('continue');
  assert.deepEqual([stop.reason, stop.at, stop.hitBreakpointIds], ['data breakpoint', 'main.pl:5', [first.id]]);
  assert.deepEqual((await e.go('continue')).hitBreakpointIds, [second.id]);
  assert.deepEqual(await set(count), [second]);
  assert.equal((await e.go('continue')).at, 'main.pl:8');
});

const news = (e, { id }, reason = 'changed', matches = () => true) => e
  .next('breakpoint', (body) => body.reason === reason && body.breakpoint.id === id && matches(body.breakpoint))
  .then((body) => body.breakpoint);

test('the editor hears what the console does to its breakpoints', LOOP, async (e) => {
  await e.begin({ stopOnEntry: true });
  await e.halt();
  const [deleted, other] = await e.breakAt('main.pl', 3, 4);
  const [filter] = (await e.ask('setExceptionBreakpoints', { filters: ['die'] })).breakpoints;
  await e.value('B 3', 'repl');
  assert.equal((await news(e, deleted)).verified, false);
  await news(e, deleted, 'removed');
  await e.value('disable 4', 'repl');
  assert.equal((await news(e, other)).verified, false);
  await e.value('enable 4', 'repl');
  assert.deepEqual(await news(e, other), other);
  await e.value('B *', 'repl');
  await news(e, other, 'removed');
  assert.equal((await news(e, filter)).verified, false);

  assert.deepEqual((await e.ask('setExceptionBreakpoints', { filters: ['die'] })).breakpoints, [filter]);
  const [again] = await e.breakAt('main.pl', 3);
  assert.deepEqual((await e.go('continue')).hitBreakpointIds, [again.id]);
});

test('the editor hears that the console has deleted a data breakpoint', LOOP, async (e) => {
  await e.runTo(3);
  const { dataId } = await e.ask('dataBreakpointInfo', { name: '$h{n}', frameId: e.frames[0].id });
  const [watched] = (await e.ask('setDataBreakpoints', { breakpoints: [{ dataId }] })).breakpoints;
  await e.value('W *', 'repl');
  assert.equal((await news(e, watched, 'removed')).verified, false);
});

test('a breakpoint with an exact hit count is unverified from that hit until the next run', LOOP, async (e) => {
  const wanted = [{ line: 3, hitCondition: '2' }, { line: 5, condition: '$i == 6' }];
  let exact;
  await e.begin({}, async () => ([exact] = await e.breakAt('main.pl', ...wanted)));
  assert.deepEqual((await e.halt()).hitBreakpointIds, [exact.id]);
  const spent = await news(e, exact, 'changed', ({ verified }) => !verified);
  assert.match(spent.message, /^Hit 2 has come/);
  assert.deepEqual((await e.breakAt('main.pl', ...wanted))[0], spent);
  assert.equal((await e.go('continue')).at, 'main.pl:5');
  await e.ask('restart');
  assert.deepEqual((await e.halt()).hitBreakpointIds, [exact.id]);
  assert.ok(!e.messages.some((message) => message.body?.reason === 'removed'));
});

test('a breakpoint in BEGIN stops once, and stays on its line', 'BEGIN {\n  $x = 1;\n}\n$x++;\n$x++;', async (e) => {
  await e.begin({}, () => e.breakAt('main.pl', 2, 5));
  assert.equal((await e.halt()).at, 'main.pl:2');
  assert.equal((await e.go('continue')).at, 'main.pl:5');
  assert.deepEqual((await e.breakAt('main.pl', 2, 5)).map(({ line, verified }) => [line, verified]), [[2, true], [5, true]]);
});
