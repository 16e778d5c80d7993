// Windows Java and perl, through nacre.cmd. WindowsTest runs this with a launcher that starts Wine.
'use strict';
const assert = require('node:assert/strict');
const { test } = require('../editor');

const onDrive = (file) => `Z:${file.replaceAll('/', '\\')}`;

const launch = (e, settings, prepare) =>
  e.begin({ program: onDrive(e.path('main.pl')), cwd: onDrive(e.folder), ...settings }, prepare);

const breakAt = async (e, path, line) =>
  (await e.ask('setBreakpoints', { source: { path }, breakpoints: [{ line }] })).breakpoints[0];

const printed = (e, text) => e.next('output', (body) => body.output.includes(text));

test('a breakpoint holds however its path is spelt, and arguments arrive whole', {
  'main.pl': 'use Dog;\nDog::bark(2);\nprint join "|", @ARGV;\nexit 3;',
  'Caf\u00e9/Dog.pm': 'package Dog;\nsub bark {\n  my $times = shift;\n  return $times;\n}\n1;',
}, async (e) => {
  const args = ['a b', '', 'say "hi"', '"quoted"', 'ends in\\', 'a\\"b', '*', '%PATH% & ^'];
  const module = onDrive(e.path('Caf\u00e9/Dog.pm'));
  await launch(e, { args, includeDirs: ['caf\u00e9'] }, () => breakAt(e, module.toUpperCase().replace('Z:\\', 'z:/'), 4));
  await e.halt();
  assert.equal(e.frames[0].source.path.toLowerCase(), module.toLowerCase());
  assert.equal((await e.open((await e.scopes())[0])).$times.value, '2');
  assert.equal((await e.go('next')).at, 'main.pl:3');
  assert.equal(await e.finish(), 3);
  assert.equal(e.output('stdout'), args.join('|'));
});

test('a running program hears of a pause, a breakpoint and an interrupt', `
my ( $spin, $more ) = ( 1, 1 );
print "spinning\\n";
1 while $spin;
print "again\\n";
while ($more) {
  $spin++;
}
print "sleeping\\n"; sleep 1000;
`, async (e) => {
  await launch(e);
  await printed(e, 'spinning');
  e.threadId = (await e.ask('threads')).threads[0].id;
  await e.ask('pause', { threadId: e.threadId });
  assert.equal((await e.halt()).at, 'main.pl:3');

  const endless = assert.rejects(e.look('print "typed\\n"; 1 while 1', 'repl'), /Interrupted/);
  await printed(e, 'typed');
  await e.ask('pause', { threadId: e.threadId });
  await endless;

  await e.look('$spin = 0', 'repl');
  await e.ask('continue', { threadId: e.threadId });
  await printed(e, 'again');
  await breakAt(e, onDrive(e.path('main.pl')), 6);
  assert.equal((await e.halt()).at, 'main.pl:6');

  await e.look('$more = 0', 'repl');
  await e.ask('continue', { threadId: e.threadId });
  await printed(e, 'sleeping');
  assert.equal((await e.go('pause')).at, 'main.pl:8');
});

test('a program in the editor\'s terminal gets its folder, arguments and variables', {
  'caf\u00e9/main.pl': 'my $line = <STDIN>;\nprint unpack "H*", join "|", @ARGV, $ENV{ADDED};\nexit 4;',
}, async (e) => {
  await e.greet({ supportsRunInTerminalRequest: true });
  let terminal;
  e.on('reverse', (request) => {
    terminal = e.spawn('wine', request.arguments.args, { env: { ...process.env, WINEDEBUG: '-all' } });
    terminal.stdin.write('typed\n');
    e.reply(request, { success: true, body: {} });
  });
  const program = onDrive(e.path('caf\u00e9/main.pl'));
  const args = ['na\u00efve "b"', ''];
  const settings = { program, cwd: onDrive(e.path('caf\u00e9')), args, env: { ADDED: '\u00e9' } };
  await launch(e, { ...settings, console: 'integratedTerminal' }, () => breakAt(e, program, 2));
  await e.halt();
  assert.equal(await e.value('$line'), '"typed\\n"');
  assert.equal(await e.finish(), 4);
  await terminal.ended;
  assert.equal(terminal.text, Buffer.from([...args, '\u00e9'].join('|'), 'latin1').toString('hex'));
});
