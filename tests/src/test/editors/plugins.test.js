// Runs the settings that the manual gives for Neovim, Vim and Emacs, in those editors.
'use strict';
const assert = require('node:assert/strict');
const { execFile, spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const nodeTest = require('node:test');
const { promisify } = require('node:util');
const { launcher, root, test } = require('./editor');
const { faultOf } = require('./protocol');

const manual = fs.readFileSync(path.join(root, 'docs/editors.md'), 'utf8');
const settingsIn = (language) => manual.match(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, 'ms'))[1];
const helpers = path.join(__dirname, 'plugins');
const FILES = {
  't/answer.t': '#!/usr/bin/perl\nuse Answer;\nmy $answer = Answer::get();\nprint "ok $answer\\n";\n',
  'lib/Answer.pm': 'package Answer;\nsub get { 42 }\n1;\n',
};

// In CI a missing editor is a failure.
const needing = (command, ...args) => ({
  timeout: 120_000,
  skip: !process.env.CI && spawnSync(command, args).status !== 0 && `${command} ${args.join(' ')} fails here`,
});

// Runs an editor in a distribution of its own, with nacre on PATH.
async function edit(t, files, command, args) {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'plugin test ')));
  t.after(() => fs.rmSync(folder, { recursive: true, force: true }));
  for (const [name, text] of Object.entries({ ...FILES, ...files })) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text);
  }
  const env = {
    ...process.env, PATH: path.dirname(launcher) + path.delimiter + process.env.PATH, XDG_CONFIG_HOME: path.join(folder, 'config'),
  };
  const running = promisify(execFile)(command, args, { cwd: folder, env, signal: t.signal });
  running.child.stdin.end();
  return running;
}

nodeTest("Neovim debugs a test with the manual's settings, and the adapter exits with 0", needing('nvim', '--version'), async (t) => {
  const script = `
    package.path = ${JSON.stringify(`${helpers}/?.lua;`)} .. package.path
    dofile('settings.lua')
    io.stdout:write(vim.json.encode(require('dap').debug(4, '$answer', 'p $ans')))`;
  const { stdout, stderr } = await edit(t, { 'settings.lua': settingsIn('lua'), 'script.lua': script },
    'nvim', ['--headless', '--clean', '-n', 't/answer.t', '-c', 'luafile script.lua', '-c', 'qall!']);
  assert.equal(stderr, '');
  const { messages, ...seen } = JSON.parse(stdout);
  assert.deepEqual(seen, { line: 4, value: '42', completed: 'p $answer', exit: [0, 0] });
  assert.deepEqual(messages.map(faultOf).filter(Boolean), []);
});

const emacs = process.env.NACRE_TEST_EMACS ?? 'emacs';
nodeTest("Emacs debugs a test with dape and the manual's settings", needing(emacs, '--batch', '-l', 'dape'), async (t) => {
  const { stdout, stderr } = await edit(t, { 'settings.el': settingsIn('elisp') }, emacs, ['--batch', '-l', './settings.el',
    '-l', path.join(helpers, 'drive-dape.el'), 't/answer.t', '--eval', '(progn (setq default-directory (expand-file-name "../")) (debug-to 4 "p $answe"))']);
  t.diagnostic(stderr);
  const seen = JSON.parse(stdout);
  assert.equal(seen.line, 4);
  assert.match(seen.console, /> p \$answer\n42\n.*ok 42\n.*Exit code 0/s);
  assert.doesNotMatch(seen.console, /error|fail/i);
});

// Vimspector is in no distribution that CI uses, so Vim reads the settings and the usual client sends them.
const { skip } = needing('vim', '--version');
(skip ? (name) => nodeTest(name, { skip }) : test)("the manual's settings for Vim launch a test", FILES, async (e) => {
  e.write('settings.vim', settingsIn('vim'));
  const save = "call writefile([json_encode([&filetype, g:vimspector_adapters, g:vimspector_configurations])], 'read.json')";
  await e.spawn('vim', ['--clean', '-n', '-es', '-c', 'filetype on | edit t/answer.t', '-S', 'settings.vim', '-c', save, '-c', 'qall!']).ended;
  const variables = { file: e.path('t/answer.t'), cwd: e.folder };
  const [filetype, adapters, configurations] = JSON.parse(fs.readFileSync(e.path('read.json'), 'utf8'),
    (key, value) => (typeof value === 'string' ? value.replace(/\$\{(\w+)\}/g, (_, name) => variables[name]) : value));
  const { adapter, configuration, breakpoints } = Object.values(configurations).find((each) => each.filetypes.includes(filetype));
  assert.deepEqual(adapters[adapter].command, ['nacre', 'dap']);

  // Vimspector numbers its requests from 0, and asks the user about each filter that the settings leave out.
  e.sequence = 0;
  await e.greet({ clientID: 'vimspector' });
  assert.deepEqual(e.capabilities.exceptionBreakpointFilters.filter(({ filter }) => !(filter in breakpoints.exception)), []);
  await e.ask(configuration.request, configuration);
  await e.breakAt('t/answer.t', 4);
  await e.ask('configurationDone');
  assert.equal((await e.halt()).at, 'answer.t:4');
  assert.equal(await e.finish(), 0);
});
