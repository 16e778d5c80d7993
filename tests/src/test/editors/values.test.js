'use strict';
const assert = require('node:assert/strict');
const { test } = require('./editor');

const DATA = `
package Loud { use overload '""' => sub { $main::ran++; 'loud' }; sub shout { $main::ran++ } }
our $ran = 0;
my $x = 'outer';
sub f {
    my ($self, @list) = (bless({ name => 'Rex', 'a b' => [1, 2], "'}; die; #" => 1 }, 'Loud'), 1, 2, 3);
    my $x = 'inner';
    print "$x $self->{'a b'}[1] @list\\n";
}
f('argument');
print "$x\\n";`;

test('long stacks, arrays and hashes come in pages', `
my @big = 0 .. 249_999;
my %wide = map { sprintf('k%04d', $_) => $_ } 0 .. 1499;
sub down { my $n = shift; return down($n - 1) if $n;
    return 0 }
down(499);`, async (e) => {
  await e.runTo(4);
  const page = await e.ask('stackTrace', { threadId: e.threadId, startFrame: 20, levels: 20 });
  assert.equal(page.stackFrames.length, 20);
  assert.ok(page.totalFrames > 40);
  assert.equal((await e.ask('evaluate', { expression: '$n', frameId: page.stackFrames[0].id })).result, '20');
  const last = await e.ask('stackTrace', { threadId: e.threadId, startFrame: 490, levels: 20 });
  assert.deepEqual([last.stackFrames.length, last.totalFrames], [11, 501]);

  const { '@big': big, '%wide': wide } = await e.open((await e.scopes(500))[0]);
  assert.equal(big.indexedVariables, 250_000);
  const run = Object.values(await e.open(big, { filter: 'indexed', start: 200_000, count: 2 }));
  assert.deepEqual(run.map((each) => `${each.evaluateName}=${each.value}`), ['$big[200000]=200000', '$big[200001]=200001']);
  assert.deepEqual(await e.open(big, { filter: 'named' }), {});
  const unpaged = await e.open(wide);
  assert.equal(unpaged['\u2026'].value, '500 more');
  assert.equal((await e.open(unpaged['\u2026'])).k1499.value, '1499');
});

test('variables are read without running code, and can be set', DATA, async (e) => {
  await e.runTo(7);
  const [lexicals, special, globals] = await e.scopes();
  const seen = await e.open(lexicals);
  assert.deepEqual([seen.$x.value, seen['$x (hidden)'].value], ["'inner'", "'outer'"]);
  assert.equal(seen.$self.value, "Loud {name: 'Rex', '\\'}; die; #': 1, 'a b': [1, 2]}");
  assert.equal((await e.open((await e.open(special))['@_']))['[0]'].value, "'argument'");
  const fields = await e.open(seen.$self);
  assert.equal(await e.value('$self->{name}', 'hover'), "'Rex'");
  assert.equal(await e.value('$self->{no}{such}', 'hover'), 'undef');
  await assert.rejects(e.value('$self->shout', 'hover'), /without running code/);
  assert.equal((await e.open(globals)).$ran.value, '0');

  const set = async ({ variablesReference }, name, value) => (await e.ask('setVariable', { variablesReference, name, value })).value;
  assert.equal(await set(lexicals, '$x', 'uc $x'), "'INNER'");
  assert.equal(await set(lexicals, '@list', '8, 9'), '[8, 9]');
  assert.equal(await set(fields["'a b'"], '[1]', '42'), '42');
  assert.equal(await set(seen.$self, Object.keys(fields)[0], '5'), '5');
  assert.equal(await set(globals, '$ran', '6'), '6');
  assert.equal(await set((await e.scopes(1))[0], '$x', "'changed'"), "'changed'");
  await assert.rejects(set(lexicals, '$x (hidden)', '1'), /cannot be changed/);
  await assert.rejects(set(lexicals, '$x', '1 +'), /syntax error/);
  await e.go('next');
  await assert.rejects(e.open(lexicals), /earlier stop/);
  await e.finish();
  assert.equal(e.output('stdout'), 'INNER 42 8 9\nchanged\n');
});

test('watches honour the frame, and the console takes Perl and commands', DATA, async (e) => {
  await e.runTo(7);
  assert.deepEqual([await e.value('$x'), await e.value('$x', 'watch', 1)], ["'inner'", "'outer'"]);
  assert.equal(await e.value('map { $_ * 2 } @list'), '(2, 4, 6)');
  assert.equal(await e.value('()'), '()');
  await assert.rejects(e.value('$elsewhere + 1'), /Global symbol/);
  assert.equal((await e.open(await e.look('reverse @list')))['[0]'].value, '3');
  assert.match(await e.value("$self->{'a b'}", 'clipboard'), /^\[\s*1,\s*2,?\s*\]/);
  await assert.rejects(e.value('die "no\\n"'), /^Error: no$/);

  assert.equal(await e.value('1 + 2', 'repl'), '3');
  assert.equal((await e.open(await e.look('$self', 'repl'))).name.value, "'Rex'");
  assert.equal(await e.value('x @list', 'repl'), '0  1\n1  2\n2  3');
  assert.equal(await e.value('p $x', 'repl', 1), 'outer');
  assert.match(await e.value('T', 'repl'), /main::f\('argument'\)/);
  await e.value('up', 'repl');
  assert.equal(await e.value('$x', 'repl'), "'outer'");
  await e.value('down', 'repl');
  await assert.rejects(e.value('frame 9', 'repl'), /no frame 9/);

  const complete = async (text) => (await e.ask('completions', { text, column: text.length + 1, frameId: e.frames[0].id }))
    .targets.map((item) => text.slice(0, item.start - 1) + item.label);
  assert.deepEqual(await complete('p $sel'), ['p $self']);
  assert.deepEqual(await complete('$self->sh'), ['$self->shout']);

  await e.value('n', 'repl');
  await e.next('continued');
  assert.equal((await e.halt()).at, 'main.pl:10');
  await e.value('q', 'repl');
  await e.next('terminated');
});

test('the summaries are read once for each stop', 'my $dog = bless { name => "Rex" }, "Dog";\n1;\n2;', async (e) => {
  const summarise = (template) => e.write('config/nacre/summaries.json', JSON.stringify({ version: 1, classes: { Dog: { template } } }));
  summarise('old');
  await e.runTo(2);
  assert.equal(await e.value('$dog'), 'Dog old');
  summarise('new');
  assert.equal(await e.value('$dog'), 'Dog old');
  await e.go('next');
  assert.equal(await e.value('$dog'), 'Dog new');
});
