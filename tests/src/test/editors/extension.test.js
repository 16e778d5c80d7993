'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const Module = require('node:module');
const path = require('node:path');
const test = require('node:test');
const { root, launcher } = require('./editor');

const folder = path.join(root, 'editors/vscode');
const manifest = require(path.join(folder, 'package.json'));

// The few parts of VS Code that the extension touches.
const registered = {};
const settings = new Map([['path', launcher]]);
const keep = (name) => (key, provider) => (registered[name] = provider);
const vscode = {
  commands: { registerCommand: (name, command) => (registered[name] = command) },
  debug: {
    registerDebugAdapterDescriptorFactory: keep('adapter'),
    registerDebugConfigurationProvider: keep('configurations'),
    startDebugging: (workspace, launch) => launch,
  },
  window: { showErrorMessage: (text) => text },
  languages: { registerEvaluatableExpressionProvider: keep('hovers') },
  workspace: { getConfiguration: () => settings, getWorkspaceFolder: () => ({ uri: { fsPath: '/t/project' } }) },
  DebugAdapterExecutable: Array,
  EvaluatableExpression: Object,
  Range: Array,
};
const load = Module._load;
Module._load = (name, ...rest) => (name === 'vscode' ? vscode : load(name, ...rest));
require(path.join(folder, manifest.main)).activate({ subscriptions: [] });

test('it runs nacre dap, and debugs the open file when there is no launch.json', () => {
  const uri = { fsPath: '/project' };
  assert.deepEqual(registered.adapter.createDebugAdapterDescriptor({ workspaceFolder: { uri } }),
    [launcher, ['dap'], { cwd: '/project' }]);
  settings.set('path', 'no-such-nacre');
  assert.throws(() => registered.adapter.createDebugAdapterDescriptor({}), /Cannot find 'no-such-nacre'/);
  const resolve = registered.configurations.resolveDebugConfiguration;
  assert.deepEqual(resolve({ uri }, { noDebug: true }),
    { type: 'nacre', request: 'launch', name: 'Debug this file', program: '${file}', cwd: '/project', noDebug: true, checkpoints: 20 });
  assert.equal(resolve({ uri }, { request: 'launch', cwd: '/other' }).cwd, '/other');
});

test("the settings for perl fill in a launch, and yield to the configuration's own", (t) => {
  t.after(() => ['perl', 'includeDirs'].forEach((name) => settings.delete(name)));
  const resolve = (given) => registered.configurations.resolveDebugConfiguration({ uri: { fsPath: '/project' } }, given);
  settings.set('perl', 'bin/perl').set('includeDirs', ['local', '/opt/lib', '${userHome}/lib', '']);
  const plain = resolve({});
  assert.deepEqual([plain.perl, plain.includeDirs], ['/project/bin/perl', ['/project/local', '/opt/lib', '${userHome}/lib']]);
  const own = resolve({ request: 'launch', program: 'a.pl', perl: 'mine', includeDirs: ['first'] });
  assert.deepEqual([own.perl, ...own.includeDirs.slice(0, 2)], ['mine', 'first', '/project/local']);
  settings.set('perl', 'perl5.40');
  assert.equal(resolve({}).perl, 'perl5.40');
  assert.equal(resolve({ request: 'launch', command: ['prove'] }).perl, undefined);
  assert.deepEqual(resolve({ request: 'attach' }), { request: 'attach' });
});

test('Debug This Test runs the clicked or open test from the folder that has t', () => {
  const debugTest = registered[manifest.contributes.commands[0].command];
  assert.deepEqual(debugTest({ fsPath: '/t/project/dist/t/deep/a.t' }),
    { type: 'nacre', request: 'launch', name: 'a.t', program: '/t/project/dist/t/deep/a.t', cwd: '/t/project/dist', checkpoints: 20 });
  assert.match(debugTest(), /Open a \.t file/);
  vscode.window.activeTextEditor = { document: { uri: { fsPath: '/t/project/checks/b.t' } } };
  assert.equal(debugTest().cwd, '/t/project');
});

test('a hover takes in the subscripts', () => {
  const text = "f($self->{'a b'}[0], $h{$k}) + 1";
  const under = (character) => {
    const range = registered.hovers.provideEvaluatableExpression({ lineAt: () => ({ text }) }, { line: 0, character });
    return range && text.slice(range[1], range[3]);
  };
  assert.deepEqual([3, 12, 25, 31].map(under), ["$self->{'a b'}[0]", "$self->{'a b'}[0]", '$k', undefined]);
});

test('the schema has checkpoints, and the launch configurations on offer turn them on', () => {
  const { configurationAttributes, initialConfigurations, configurationSnippets } = manifest.contributes.debuggers[0];
  assert.match(configurationAttributes.launch.properties.checkpoints.description, /Restart Frame/);
  const offered = [...initialConfigurations, ...configurationSnippets.map((snippet) => snippet.body)];
  assert.deepEqual(offered.filter((each) => each.request === 'launch').map((each) => each.checkpoints), [20, 20]);
});

test('the manual describes every setting that the extension offers', () => {
  const manual = fs.readFileSync(path.join(root, 'docs/editors.md'), 'utf8');
  const { configuration } = manifest.contributes;
  const { launch, attach } = manifest.contributes.debuggers[0].configurationAttributes;
  assert.deepEqual(Object.keys({ ...launch.properties, ...attach.properties, ...configuration.properties }).filter((name) => !manual.includes(`\`${name}\``)), []);
});
