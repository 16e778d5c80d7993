// An editor for one test: the independent client, a folder of files, and short ways to ask things.
'use strict';
const assert = require('node:assert/strict');
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const nodeTest = require('node:test');
const { DebugClient } = require('@vscode/debugadapter-testsupport');
const { faultOf } = require('./protocol');

const root = path.resolve(__dirname, '../../../..');
const launcher = process.env.NACRE_LAUNCHER ?? path.join(root, 'nacre');

class Editor extends DebugClient {
  messages = [];
  unread = [];
  children = [];
  errors = '';

  constructor(files, env) {
    super(launcher, 'dap', 'nacre');
    this.folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'dap test ')));
    Object.entries(files).forEach(([name, text]) => this.write(name, text));
    this._spawnOptions = { env: { ...process.env, LC_ALL: 'C.UTF-8', XDG_CONFIG_HOME: this.path('config'), ...env } };
  }

  path(name) {
    return path.join(this.folder, name);
  }

  write(name, text) {
    fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
    fs.writeFileSync(this.path(name), text.replace(/^\n/, ''));
  }

  dispatch(body) {
    const message = JSON.parse(body);
    this.messages.push(message);
    if (message.type === 'event') this.unread.push(message);
    if (message.type === 'request') this.emit('reverse', message);
    else super.dispatch(body);
    this.emit('message');
  }

  reply(request, answer) {
    const json = JSON.stringify({
      type: 'response', seq: this.sequence++, request_seq: request.seq, command: request.command, ...answer,
    });
    this.outputStream.write(`Content-Length: ${Buffer.byteLength(json)}\r\n\r\n${json}`);
  }

  // A process that is ended with the test.
  spawn(command, args, options) {
    const child = spawn(command, args, { cwd: this.folder, ...options });
    child.text = '';
    child.stdout.on('data', (text) => (child.text += text));
    child.ended = once(child, 'close');
    this.children.push(child);
    return child;
  }

  async ask(command, args) {
    return (await this.send(command, args)).body;
  }

  // The body of the first such event that has not been taken yet.
  async next(name, matches = () => true) {
    for (;;) {
      const at = this.unread.findIndex((event) => event.event === name && matches(event.body));
      if (at >= 0) return this.unread.splice(at, 1)[0].body;
      await once(this, 'message');
    }
  }

  async greet(client = {}) {
    this.capabilities = await this.ask('initialize', { adapterID: 'nacre', pathFormat: 'path', ...client });
    await this.next('initialized');
  }

  // The order in which VS Code does it. `prepare` sets breakpoints.
  async begin(settings = {}, prepare = () => {}) {
    if (!this.capabilities) await this.greet();
    await this.ask('launch', { program: this.path('main.pl'), cwd: this.folder, ...settings });
    await prepare();
    await this.ask('configurationDone');
  }

  async runTo(line, settings) {
    await this.begin(settings, () => this.breakAt('main.pl', line));
    return this.halt();
  }

  async breakAt(name, ...lines) {
    const breakpoints = lines.map((line) => (typeof line === 'number' ? { line } : line));
    return (await this.ask('setBreakpoints', { source: { path: this.path(name) }, breakpoints })).breakpoints;
  }

  async halt() {
    const stop = await this.next('stopped');
    this.threadId = stop.threadId;
    this.frames = (await this.ask('stackTrace', { threadId: this.threadId })).stackFrames;
    return { ...stop, at: `${this.frames[0].source?.name}:${this.frames[0].line}` };
  }

  async go(command) {
    await this.ask(command, { threadId: this.threadId });
    return this.halt();
  }

  async finish() {
    if (this.threadId) await this.ask('continue', { threadId: this.threadId });
    const { exitCode } = await this.next('exited');
    await this.next('terminated');
    return exitCode;
  }

  look(expression, context = 'watch', frame = 0) {
    return this.ask('evaluate', { expression, context, frameId: this.frames[frame].id });
  }

  async value(...args) {
    return (await this.look(...args)).result;
  }

  async scopes(frame = 0) {
    return (await this.ask('scopes', { frameId: this.frames[frame].id })).scopes;
  }

  // The children of a scope or a value, by name.
  async open({ variablesReference }, page = {}) {
    const { variables } = await this.ask('variables', { variablesReference, ...page });
    return Object.fromEntries(variables.map((variable) => [variable.name, variable]));
  }

  output(category) {
    return this.messages.filter((m) => m.event === 'output' && m.body.category === category)
      .map((m) => m.body.output).join('');
  }

  async close() {
    if (this.adapter.exitCode === null) this.adapter.stdin.end();
    const [status] = await this.ended;
    this.children.forEach((child) => child.kill('SIGKILL'));
    fs.rmSync(this.folder, { recursive: true, force: true });
    return status;
  }
}

// A test with its own adapter, all of whose messages must be sound and numbered in order.
exports.test = (name, files, body, env) => nodeTest(name, { timeout: 120_000 }, async (t) => {
  const editor = new Editor(typeof files === 'string' ? { 'main.pl': files } : files, env);
  await editor.start();
  editor.adapter = editor._adapterProcess;
  editor.adapter.stderr.on('data', (text) => (editor.errors += text));
  editor.ended = once(editor.adapter, 'close');
  t.after(() => editor.close());
  await body(editor);
  assert.equal(await editor.close(), 0);
  assert.deepEqual(editor.messages.map(faultOf).filter(Boolean), []);
  const failures = editor.messages.filter((m) => m.success === false);
  assert.deepEqual(failures.map((m) => m.body.error.format), failures.map((m) => m.message));
  assert.deepEqual(editor.messages.map((m) => m.seq), editor.messages.map((_, i) => i + 1));
  assert.doesNotMatch(JSON.stringify(editor.messages) + editor.errors, /fault of its own|\tat \w+\./);
});

exports.isAlive = (pid) => {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
};

exports.root = root;
exports.launcher = launcher;
